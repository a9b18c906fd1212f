"""One workbook, and the functions that its formulas may call."""

from functools import cached_property
from time import process_time

from xlbinom.spreadsheet.allowance import allowed, seconds_to_calculate
from xlbinom.spreadsheet.evaluator.binding import Binder
from xlbinom.spreadsheet.evaluator.bound_formula import Formula, Results
from xlbinom.spreadsheet.evaluator.bound_tree import depends_on_place
from xlbinom.spreadsheet.evaluator.extras import Extras
from xlbinom.spreadsheet.evaluator.shortcuts.alike_formulas import join_alike
from xlbinom.spreadsheet.evaluator.whole.calculation import Calculated, calculate
from xlbinom.spreadsheet.evaluator.whole.policy import Policy
from xlbinom.spreadsheet.formula.address import Area
from xlbinom.spreadsheet.formula.syntax import Node
from xlbinom.spreadsheet.view import View
from xlbinom.spreadsheet.workbook.book import Workbook
from xlbinom.spreadsheet.workbook.sheet import Block, Sheet


class Evaluator:
    def __init__(self, book: Workbook, extras: Extras) -> None:
        self.book, self._extras = book, extras
        self._seconds_left = seconds_to_calculate(book.package.size)

    def formula(self, sheet: Sheet, block: Block) -> Formula:
        """The block's formula, ready to be evaluated on any view of the workbook."""
        return Formula(self.book, sheet, block, self._extras)

    def evaluate(self, sheet: Sheet, block: Block) -> Results:
        """What the block, which need not be in the sheet, gives from the values there now."""
        formula, view, start = self.formula(sheet, block), self._current, process_time()
        with allowed(self._seconds_left):
            results = formula.evaluate(view, block.area)
        self._seconds_left -= process_time() - start
        return results

    def calculate(self, policy: Policy) -> Calculated:
        """Bring the sheets' `cells` up to date, or raise `OutOfTime` and change none."""
        for sheet in self.book.sheets:
            join_alike(sheet)
        return calculate(self.book, self.formula, policy)

    def bind(self, tree: Node, sheet: Sheet, row: int, column: int) -> Node:
        """The tree with its names and references resolved, as seen from that cell."""
        return Binder(self.book, sheet, Area.cell(row, column), self._extras).bind(tree)

    def depends_on_its_place(self, tree: Node, sheet: Sheet, row: int, column: int) -> bool:
        """Whether the same text could give another value in another cell."""
        return depends_on_place(self.bind(tree, sheet, row, column), row)

    @cached_property
    def _current(self) -> View:
        return View.current(self.book)
