"""Inputs and the results that follow from them, with one plain message when an input is bad."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from xlbinom.template.parts import fields, style
from xlbinom.template.parts.fields import Rule
from xlbinom.template.parts.page import Page
from xlbinom.template.parts.style import Entry
from xlbinom.worksheet.declaration import Doubt

_NO_ANSWER = "No answer: the inputs are past a limit, or the functions are not running (see Start)."


class Need(NamedTuple):
    """A condition on the inputs, and what to say while it is not met."""

    condition: str
    message: str


def valid(label: str, name: str, rule: Rule) -> Need:
    condition = f"IF(ISNUMBER({name}),{rule.test.format(name)},FALSE)"
    return Need(condition, f"{label}: {rule.message[0].lower()}{rule.message[1:]}")


class Form:
    """The cell called `problem` names the first unmet need, and the results are then empty.

    Only a lead result keeps its error, so that a script or a linked formula meets the refusal.
    """

    def __init__(self, page: Page, problem: str, needs: Iterable[Need] = ()) -> None:
        self.page = page
        self.ready = f'{problem}=""'
        self._problem = problem
        self._needs = list(needs)
        self._doubts: list[tuple[str, str]] = []

    def ask(self, label: str, name: str, entry: Entry, rule: Rule, note: str) -> Need:
        """An input. One that starts empty is optional."""
        fields.ask(self.page, label, name, entry, rule, note)
        condition, message = valid(label, name, rule)
        self.need(
            f"OR(ISBLANK({name}),{condition})" if entry.content is None else condition, message
        )
        return self._needs[-1]

    def choose(
        self, label: str, name: str, first: str, choices: Collection[str], note: str
    ) -> None:
        fields.ask(self.page, label, name, style.INPUT(first), fields.one_of(choices), note)
        listed = ",".join(f'{name}="{choice}"' for choice in choices)
        self.need(f"OR({listed})", f"{label}: pick one from the list.")

    def need(self, condition: str, message: str) -> None:
        self._needs.append(Need(condition, message))

    def doubt(self, doubts: Iterable[Doubt], **cells: str) -> None:
        """Show a function's declared doubts, given the cell or formula for each argument."""
        formulas = (doubt.in_cells for doubt in doubts if doubt.in_cells)
        self._doubts += [(condition.format(**cells), advice) for condition, advice in formulas]

    def lead(self, label: str, name: str, entry: Entry, note: str, why: str = _NO_ANSWER) -> None:
        fields.answer(self.page, label, name, entry, note)
        self.need(f"NOT(ISERROR({name}))", why)

    def answer(self, label: str, name: str, entry: Entry, note: str) -> None:
        fields.answer(self.page, label, name, self.once_ready(entry), note)

    def verdict(self, name: str, formula: str, note: str = "") -> None:
        entry = style.RESULT(fields.verdict(self.gated(formula)))
        fields.answer(self.page, "Verdict", name, entry, note)

    def once_ready(self, entry: Entry) -> Entry:
        return entry._replace(content=self.gated(str(entry.content)))

    def gated(self, formula: str) -> str:
        return f'=IF({self.ready},{formula[1:]},"")'

    def plotted(self, formula: str, look: style.Style = style.PROBABILITY) -> Entry:
        """A chart would draw an empty result as 0, but leaves out #N/A."""
        return look(f"=IF({self.ready},{formula[1:]},NA())")

    def sentence(self, name: str, formula: str, lines: int = 2, *, judges: bool = False) -> None:
        """The line for a report. One that `judges` is withheld like a verdict."""
        self.page.gap()
        text = fields.verdict(self.gated(formula)) if judges else self.gated(formula)
        self.page.name(name, "B", self.page.paragraph(text, style.CALLOUT, lines))

    def message(self) -> None:
        """Write the problem's cell, once every need is known."""
        formula = '""'
        for condition, message in reversed(self._needs):
            formula = f'IF({condition},{formula},"{message}")'
        self.page.name(self._problem, "B", self.page.paragraph(f"={formula}", style.WARNING))
        if self._doubts:
            formula = '""'
            for condition, advice in reversed(self._doubts):
                formula = f'IF({condition},"{advice}",{formula})'
            row = self.page.paragraph(self.gated(f"={formula}"), style.CAUTION)
            self.page.name(self._problem.replace("Problem", "Doubt"), "B", row)
