"""A formula as the recognisers see it: a graph, in which each helper cell stands once.

In =E3*B1/(B2+E3), the two E3 are one term.
"""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

from xlbinom.batch.audit.algebra.work import spend
from xlbinom.spreadsheet.workbook.sheet import Block

LINK = "link"
"""A reference or a name, whose one argument is the formula that it stands for."""
TOTAL = "total"
"""A SUM whose arguments are its single values."""
_MOST_WAYS_IN = 4


@dataclass(frozen=True, eq=False)
class Term:
    name: str
    """An operator, a function, LINK, or "" for a constant or an input."""
    _arguments: tuple["Term", ...]
    text: str
    """As it would be written in the audited cell."""
    key: Hashable
    """The same for terms that are equal whatever the inputs."""
    span: tuple[int, int] | None
    """Where it stands in the audited formula, or None if it is in a helper."""
    constant: float | str | None = None
    helper: Block | None = None
    """For a link to a cell, that cell's formula."""
    is_range: bool = False

    @property
    def arguments(self) -> tuple["Term", ...]:
        """Every walk through the graph comes by here, so this is where its work is counted."""
        spend(1)
        return self._arguments

    @property
    def is_reference(self) -> bool:
        return self.name in ("", LINK) and self.constant is None

    @property
    def is_operator(self) -> bool:
        return bool(self.name) and not self.name[0].isalpha()

    @property
    def operand_text(self) -> str:
        """The text, safe to put beside any operator."""
        return f"({self.text})" if self.is_operator else self.text

    def below(self) -> list["Term"]:
        """This term and all under it, the nearest first."""
        spend(len(self._below))
        return self._below.copy()

    @cached_property
    def _below(self) -> list["Term"]:
        found, seen = [self], {self}
        for term in found:
            found += [argument for argument in term._arguments if argument not in seen]
            seen.update(term._arguments)
        return found


Path = tuple[Term, ...]
"""A term, then each that holds it, out to the whole formula."""


def paths(root: Term) -> Iterator[Path]:
    """Outer terms first. One that is shared is reached by its first few ways, not by all."""
    visits = Counter[Term]()
    waiting: list[Path] = [(root,)]
    while waiting:
        path = waiting.pop()
        visits[path[0]] += 1
        if visits[path[0]] <= _MOST_WAYS_IN:
            yield path
            waiting += [(argument, *path) for argument in reversed(path[0].arguments)]
