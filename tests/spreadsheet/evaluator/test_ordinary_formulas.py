"""Array constants in formulas that were not entered as arrays."""

import pytest

from tests.books import down
from tests.spreadsheet.computing import computer
from xlbinom.spreadsheet.operands import Unknown

CELLS = down("C", ["u1", "u2", "u3"]) | down("E", "xyz") | down("F", [1, 2, 4], 99)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ('VLOOKUP("y",CHOOSE({1,2},E1:E3,C1:C3),2,0)', "u2"),
        ('VLOOKUP("z",IF({1,0},E1:E3,C1:C3),2,0)', "u3"),
        ('VLOOKUP("y",CHOOSE({2,1},C:C,E:E),2,FALSE)', "u2"),
        ('HLOOKUP("u1",IF({1;0},C1:D1,E1:F1),2,0)', "x"),
        ('VLOOKUP("y",CHOOSE(2,C1:C3,E1:E3),1,0)', "y"),
        ("SUMPRODUCT(CHOOSE({1,2},F99:F101,F99:F101))", 14),
        ("SUM(F99*{1,2})", 3),
        ("SUM(SUM(F99:F101)*{1,2})", 21),
        ("F99:F101*2", 4),
    ],
)
def test_where_excels_rule_is_known(formula, expected):
    assert computer(CELLS)(formula, array=False) == expected


@pytest.mark.parametrize(
    "formula",
    [
        'VLOOKUP("yu2",CHOOSE({1,2},E1:E3&C1:C3,C1:C3),2,0)',
        "SUM(CHOOSE({1,2},F99:F101,F99:F101))",
        "CHOOSE({1,2},F99:F101,F99:F101)",
        "SUM(F99:F101*{1,2})",
        "SUM(ABS(F99:F101)*{1,2})",
        "OR(F99:F101={1,4})",
        "SUM(POWER(F99:F101,{1,2}))",
        "SUM(IF(F99:F101>1,1,0)*{1;2;3})",
    ],
)
def test_elsewhere_it_is_declined(formula):
    assert "not entered as an array formula" in computer(CELLS)(formula, array=False).reason
    assert not isinstance(computer(CELLS)(formula), Unknown)
