"""One declaration is all that any host needs, and a faulty one is refused on import."""

import math

import pytest

from tests.books import F, book, values
from tests.hosts.addin.excel import Excel, addin_package
from tests.hosts.portable import engine
from tests.hosts.portable.test_cell_rules import example
from tests.worksheet.trial_function import LAMBDA, LENGTHS, TABLE, TEXTS
from tools.write_function_table import table
from xlbinom.hosts.portable import names
from xlbinom.spreadsheet.values import CellError
from xlbinom.template.build import build_sheets
from xlbinom.template.sheets import reference
from xlbinom.worksheet.arguments import Argument, Gap, Kind, events, share
from xlbinom.worksheet.call import call
from xlbinom.worksheet.declaration import Arrangement, DeclarationError, Doubt, Shape, declare
from xlbinom.worksheet.functions import FUNCTIONS


@pytest.fixture
def declared(monkeypatch):
    monkeypatch.setitem(FUNCTIONS, LENGTHS.name, LENGTHS)


def test_in_recalc_and_eval(declared, recalc, xlbinom):
    cells = {"A1": "a", "A2": "bcd", "C1": F("=BINOM_LENGTHS(2,A1:A2)", spills=True)}
    found = recalc(book(cells)).values
    assert [[found[f"{x}{row}"] for x in "CD"] for row in (1, 2)] == TABLE
    assert xlbinom("eval", LENGTHS.example).out == "a\t2\nbcd\t6\n"


def test_in_the_add_in(declared):
    excel = Excel(addin=addin_package.__wrapped__())
    assert excel.call(LENGTHS.name, 2, excel.fill("A", ["a", "bcd"])) == TABLE


def test_in_the_portable_edition(declared, monkeypatch, tmp_path):
    (tmp_path / "lengths.lambda").write_text(LAMBDA)
    monkeypatch.setattr(names, "SOURCE_FOLDERS", [*names.SOURCE_FOLDERS, tmp_path])
    data = engine.empty_workbook.__wrapped__()
    assert engine.portable([(LENGTHS.name, 2, TEXTS)], data) == [TABLE]


def test_in_the_reference_sheet_and_the_manual(declared):
    assert LENGTHS.signature in values(build_sheets([reference.SHEET])).values()
    assert f"`{LENGTHS.signature}`" in table()


def trial(r, p=0.5): ...


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"arguments": {"r": events("r")}}, "p must be declared"),
        ({"source": ""}, "needs a source"),
        ({"r": Argument(Kind.COUNT, "r")}, "needs a domain"),
        ({"r": Argument(Kind.WORD, "r", gap=Gap.DEFAULT)}, "no default"),
        ({"p": events("p", Kind.NUMBERS)}, "cannot be left out"),
        ({"shape": Shape(Arrangement.BY_ROW, 3)}, "needs a column"),
        ({"doubts": [Doubt(lambda n: n, lambda r: r)]}, "asks for n"),
    ],
)
def test_a_faulty_declaration(changes, fault):
    arguments = {name: changes.pop(name, share(name)) for name in "rp"}
    with pytest.raises(DeclarationError, match=fault):
        declare(
            trial, "A trial.", **{"example": "", "source": "x", "arguments": arguments} | changes
        )


@pytest.mark.parametrize(
    "function", [f for f in FUNCTIONS.values() if not f.explains], ids=lambda f: f.name
)
def test_a_number_outside_its_declared_domain_is_refused(function):
    for place, argument in enumerate(function.arguments):
        ends = (argument.domain.lowest - 1, argument.domain.highest * 2) if argument.domain else ()
        for outside in filter(math.isfinite, ends):
            given = example(function)
            given[place] = (
                [[outside]] * len(given[place]) if isinstance(given[place], list) else outside
            )
            assert isinstance(call(function, given).rows[0][0], CellError), argument.name
