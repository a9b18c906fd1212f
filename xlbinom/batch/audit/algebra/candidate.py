"""The cell that is being recognised: its terms, and what they come to at present.

For =BETAINV(B3,B1,B2-B1+1) with 2 in B1 and 40 in B2, the last argument comes to 39.
"""

import math
import re
from fractions import Fraction

from xlbinom.batch.audit.algebra.arithmetic import TEXT
from xlbinom.batch.audit.algebra.expansion import Expansion
from xlbinom.batch.audit.algebra.linear import LinearForm, spelt
from xlbinom.batch.audit.algebra.terms import Term
from xlbinom.batch.audit.algebra.work import TO_EVALUATE, spend
from xlbinom.spreadsheet.evaluator import Evaluator, Results, as_shown
from xlbinom.spreadsheet.formula.address import Area, column_number
from xlbinom.spreadsheet.formula.filling import Filling
from xlbinom.spreadsheet.operands import Value, as_number
from xlbinom.spreadsheet.workbook.sheet import Block, Layout, Sheet

_CELL = re.compile(r"\$?([A-Z]{1,3})(\$?)([0-9]+)")
_FEWEST_DRAWS = 10


class Stretch:
    """Rows of one block that share their formula and their helpers' formulas."""

    def __init__(self, evaluator: Evaluator, sheet: Sheet, block: Block, top: int) -> None:
        self.evaluator, self.sheet, self.block = evaluator, sheet, block
        self.expansion = Expansion(evaluator, sheet, block, top)
        self.is_array = block.layout is not Layout.FILLED
        self.rows = range(top, self.expansion.bottom + 1)

    def evaluate(self, text: str, rows: range) -> Results:
        """What `text`, written for the first row, would give in place of the formula."""
        spend(TO_EVALUATE + len(text))
        for word, first in reversed(self.expansion.parameters.items()):
            text = f"LET({word},{first},{text})"
        column = self.block.area.left
        area = self.block.area if self.is_array else Area(rows[0], column, rows[-1], column)
        block = Block(Filling(text, self.rows[0]).at(rows[0]), area, self.block.layout)
        return self.evaluator.evaluate(self.sheet, block)


class Subject:
    """One row of a stretch, standing for those like it."""

    def __init__(self, stretch: Stretch, row: int) -> None:
        self.root, self.term = stretch.expansion.root, stretch.expansion.term
        self._stretch, self._rows = stretch, range(row, row + 1)
        self._present: dict[str, float] = {}

    def present(self, term: Term) -> float:
        if term.constant is not None:
            return term.constant if isinstance(term.constant, float) else TEXT
        if term.text not in self._present:
            value: Value = self._stored(term)
            if value is None:
                value = self._stretch.evaluate(term.text, self._rows).values[0]
            self._present[term.text] = trial_value(value)
        return self._present[term.text]

    def _stored(self, term: Term) -> float | None:
        """The number in a cell of this sheet, which needs no evaluation."""
        if not (cell := _CELL.fullmatch(term.text)):
            return None
        row = int(cell[3]) + (0 if cell[2] else self._rows[0] - self._stretch.rows[0])
        value = self._stretch.sheet.cells.down(column_number(cell[1]), row, row)[0]
        return value if type(value) is float else None

    def is_a_pasted_draw(self, term: Term) -> bool:
        """Whether it is one of a column of values, and has more digits than anyone would type."""
        cell = _CELL.fullmatch(term.text)
        if term.name or not cell or cell[2] or len(self._stretch.rows) < _FEWEST_DRAWS:
            return False
        value = self._stored(term)
        if not value or self._stretch.sheet.block_from(int(cell[3]), column_number(cell[1])):
            return False
        return abs(value - Fraction(value).limit_denominator(100_000)) > 1e-14

    def present_form(self, form: LinearForm) -> float:
        parts = (float(m) * self.present(form.atoms[key]) for key, m in form.multiples.items())
        return float(form.constant) + sum(parts)

    def argument(self, form: LinearForm, within: Term) -> str:
        """The form as an argument of one of our functions."""
        terms = within.below()
        text = spelt(form, terms)
        # BETAINV takes the one cell of a range that is in line; an add-in would be given them all.
        is_range = any(term.is_range and term.text == text for term in terms)
        return f"{text}+0" if is_range and not self._stretch.is_array else text


def trial_value(value: Value) -> float:
    number = as_number(shown := as_shown(value))
    return number if isinstance(number, float) else TEXT if isinstance(shown, str) else math.nan
