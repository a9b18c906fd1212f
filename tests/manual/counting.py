"""A pytest plug-in that prints how often each function stood in a formula that was evaluated."""

import json
from collections import Counter
from contextlib import suppress

from xlbinom.spreadsheet.evaluator import Formula
from xlbinom.spreadsheet.formula.parser import FormulaError, parse
from xlbinom.spreadsheet.formula.syntax import Call, walk

calls = Counter()


def pytest_configure():
    evaluate = Formula.evaluate

    def counted(formula, view, area):
        with suppress(FormulaError):
            calls.update(n.name for n in walk(parse(formula.block.text)) if isinstance(n, Call))
        return evaluate(formula, view, area)

    Formula.evaluate = counted


def pytest_unconfigure():
    print(json.dumps(calls))
