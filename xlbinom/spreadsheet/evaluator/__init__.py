"""Evaluating a workbook's formulas. Other layers import only from here."""

from xlbinom.spreadsheet.evaluator.bound_formula import Formula, Results
from xlbinom.spreadsheet.evaluator.bound_tree import Span
from xlbinom.spreadsheet.evaluator.evaluation import ExtraCall
from xlbinom.spreadsheet.evaluator.extras import Answers, ErrorReason, Extras
from xlbinom.spreadsheet.evaluator.front import Evaluator
from xlbinom.spreadsheet.evaluator.whole.arrays import as_array, as_shown
from xlbinom.spreadsheet.evaluator.whole.marks import Mark

__all__ = [
    "Answers",
    "ErrorReason",
    "Evaluator",
    "ExtraCall",
    "Extras",
    "Formula",
    "Mark",
    "Results",
    "Span",
    "as_array",
    "as_shown",
]
