"""Many values for a formula's inputs, and what its terms then come to.

For =BETAINV(B3,B1,B2-B1+1), each trial draws an r for B1, an n for B2 and a risk for B3.
"""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property

import numpy as np

from xlbinom.batch.audit.algebra.arithmetic import FUNCTIONS
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm
from xlbinom.batch.audit.algebra.terms import LINK, Term
from xlbinom.numerics.rows import Flags, Floats

_SIZES = (1, 2, 3, 7, 20, 41, 150, 997, 12_345, 200_003)
_SHARES = (0, 1e-9, 0.13, 0.31, 0.58, 0.86, 1 - 1e-9, 1)
_RISKS = (0.05, 0.0123, 0.1, 0.37, 0.025, 2e-4, 0.2)
_N, _SHARE = (grid.ravel() for grid in np.meshgrid(np.array(_SIZES, float), _SHARES))
COUNT = _N.size


class Trials:
    """Inputs that are not given values here keep their present ones."""

    def __init__(self, subject: Subject, given: Mapping[Hashable, Floats] | None = None) -> None:
        self.subject = subject
        self._given = dict(given or {})
        self._known: dict[Term, Floats | None] = {}

    def with_values(self, given: Mapping[Hashable, Floats]) -> "Trials":
        return Trials(self.subject, {**self._given, **given})

    def aimed(self, form: LinearForm, targets: Floats) -> "Trials":
        """With values for the form's atoms that make it `targets`, if any are still free."""
        free = [key for key in form.atoms if key not in self._given]
        if not free:
            return self
        trials = self.with_values({key: np.zeros(COUNT) for key in free})
        gap = targets - trials.of_form(form)
        last = max(free, key=lambda key: (abs(form.multiple(key)) == 1, form.multiple(key) > 0))
        spare = {key: np.floor(abs(gap) / (3 + i)) for i, key in enumerate(free) if key != last}
        gap = targets - trials.with_values(spare).of_form(form)
        return trials.with_values({**spare, last: gap / float(form.multiple(last))})

    def with_other_inputs_varied(self, term: Term) -> "Trials":
        """So that two cells which merely happen to hold the same number are told apart."""
        draw = np.random.default_rng(0)
        inputs = {found.key: found for found in self._free_inputs(term)}
        present = {key: self.subject.present(found) for key, found in inputs.items()}
        return self.with_values(
            {
                key: (value if np.isfinite(value) and value else 1) * draw.uniform(0.5, 1, COUNT)
                for key, value in present.items()
            }
        )

    def gives(self, term: Term) -> bool:
        return term.key in self._given

    def of(self, term: Term) -> Floats:
        values = self._varying(term)
        return np.full(COUNT, self.subject.present(term)) if values is None else values

    def of_form(self, form: LinearForm) -> Floats:
        parts = (float(m) * self.of(form.atoms[key]) for key, m in form.multiples.items())
        return sum(parts, np.full(COUNT, float(form.constant)))

    def _varying(self, term: Term) -> Floats | None:
        """None for a term that no given value reaches, and that only the workbook can tell."""
        if term.key in self._given:
            return self._given[term.key]
        if term not in self._known:
            reached = any(self._varying(argument) is not None for argument in term.arguments)
            literal = is_computed(term) and all(not t.is_reference for t in term.below())
            self._known[term] = self._computed(term) if reached or literal else None
        return self._known[term]

    def _computed(self, term: Term) -> Floats:
        if not is_computed(term):
            return np.full(COUNT, np.nan)
        arguments = [self.of(argument) for argument in term.arguments]
        try:
            with np.errstate(all="ignore"):
                return arguments[0] if term.name == LINK else FUNCTIONS[term.name](*arguments)
        except TypeError:  # The wrong number of arguments.
            return np.full(COUNT, np.nan)

    def _free_inputs(self, term: Term) -> Iterator[Term]:
        waiting, seen = [term], set()
        while waiting:
            term = waiting.pop()
            if term in seen or self.gives(term) or term.constant is not None or term.name == "NA":
                continue
            seen.add(term)
            if is_computed(term):
                waiting += reversed(term.arguments)
            else:
                yield term


class CountTrials:
    """Trials that take `r` from 0 to `n`, and `n` from 1 upwards, as far as the forms allow."""

    def __init__(
        self, subject: Subject, r: LinearForm, n: LinearForm, share: LinearForm | None = None
    ) -> None:
        self._r, self._n = r, n
        typed = max((float(form.constant) for form in (r, n - r) if form.is_constant), default=0)
        sizes = np.full(COUNT, float(n.constant)) if n.is_constant else _N + max(0, typed - 1)
        events = np.where(_SHARE < 0.5, np.ceil(_SHARE * sizes), np.floor(_SHARE * sizes))
        aims = [(n, sizes), *([(share, events / sizes)] if share else []), (r, events)]
        self.trials = Trials(subject)
        # Whichever comes second needs an atom of its own to be aimed with.
        for form, targets in reversed(aims) if set(r.atoms) < set(n.atoms) else aims:
            self.trials = self.trials.aimed(form, targets)

    def with_risks(self, alpha: LinearForm) -> Trials:
        return self.trials.aimed(alpha, np.resize(_RISKS, COUNT))

    @cached_property
    def r(self) -> Floats:
        return self.trials.of_form(self._r).round(9)

    @cached_property
    def n(self) -> Floats:
        return self.trials.of_form(self._n)

    @cached_property
    def possible(self) -> Flags:
        whole = (self.r == np.rint(self.r)) & (self.n == np.rint(self.n))
        return np.asarray(whole & (self.r >= 0) & (self.r <= self.n) & (self.n >= 1))

    @cached_property
    def inner(self) -> Flags:
        """The possible trials that are not at an end; all of them if r is typed as an end."""
        inner = self.possible & (self.r > 0) & (self.r < self.n)
        return inner if inner.any() else self.possible

    @cached_property
    def large(self) -> Flags:
        """The inner trials in the upper half of the sizes."""
        return self.inner & (self.n >= np.median(self.n))


def is_computed(term: Term) -> bool:
    """Whether trial values can be carried through the term."""
    gathers = term.name in ("MAX", "MIN", "MEDIAN", "AND", "OR") and any(
        t.is_range for t in term.below()
    )
    return term.name == LINK or (term.name in FUNCTIONS and bool(term.arguments) and not gathers)
