"""A bound as one of our functions gives it, and the search for the term that equals it.

B1/(B1+(B2-B1+1)*FINV(B3,2*(B2-B1+1),2*B1)) equals BINOM_CI_LOWER(B1,B2,B3) in every trial.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlbinom import stats
from xlbinom.batch.audit.algebra.arithmetic import same
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.special_cases import is_no_number
from xlbinom.batch.audit.algebra.terms import LINK, TOTAL, Path, Term
from xlbinom.batch.audit.algebra.trials import COUNT, Trials, is_computed
from xlbinom.batch.audit.screen.traits import ROUNDING_PREFIXES
from xlbinom.numerics.rows import Flags, Floats
from xlbinom.stats.bounds.methods import METHODS
from xlbinom.stats.checks import MIN_PRIOR, MIN_RISK

_TESTS = {LINK, "=", "<>", "<", ">", "<=", ">=", "-", "AND", "OR", "NOT"}
_TESTS |= {"ISBLANK", "ISNUMBER"}
_PROBES = COUNT - abs(np.arange(COUNT) - 38)
"""Highest for a trial with a large n and a middling share."""


@dataclass(frozen=True)
class Limit:
    upper: bool
    r: LinearForm
    n: LinearForm
    alpha: LinearForm
    method: str = "exact"
    prior: tuple[LinearForm, ...] = ()

    def complement(self) -> "Limit":
        """One minus this: the other bound, on the share of non-events."""
        return replace(self, upper=not self.upper, r=self.n - self.r, prior=self.prior[::-1])

    def values(self, trials: Trials, possible: Flags) -> Floats:
        r, n, alpha, *prior = map(trials.of_form, (self.r, self.n, self.alpha, *self.prior))
        rows = possible & (alpha >= MIN_RISK) & (alpha <= 0.5)
        for shape in prior:
            rows &= (shape >= MIN_PRIOR) & (shape < 1e9)
        bound = stats.ci_upper if self.upper else stats.ci_lower
        values = np.full(COUNT, np.nan)
        values[rows] = bound(r[rows], n[rows], alpha[rows], self.method, *(p[rows] for p in prior))
        return values

    def written(self, subject: Subject, within: Term) -> tuple[str, str]:
        """The formula for it, in the user's own references, and what to call it."""
        other, title = self.complement(), METHODS[self.method].title
        side = "upper" if self.upper else "lower"
        if _complexity(self.r, within) <= _complexity(other.r, within):
            return self._call(subject, within, side.upper()), f"the {title} {side} bound"
        if self.upper:
            return (
                f"1-{other._call(subject, within, 'LOWER')}",
                f"one minus the {title} lower bound",
            )
        about = f"the {title} lower bound on reliability"
        level, risk = (subject.argument(form, within) for form in (1 - self.alpha, self.alpha))
        if len(level) <= len(risk) or self.alpha.is_constant:
            return replace(other, alpha=1 - self.alpha)._call(subject, within, None), about
        return f"1-{other._call(subject, within, 'UPPER')}", about

    def _call(self, subject: Subject, within: Term, side: str | None) -> str:
        arguments = [subject.argument(form, within) for form in (self.r, self.n, self.alpha)]
        arguments += [f'"{self.method}"'] * (self.method != "exact")
        arguments += [subject.argument(shape, within) for shape in self.prior]
        return f"BINOM_{f'CI_{side}' if side else 'RELIABILITY'}({','.join(arguments)})"


class Match(NamedTuple):
    """Where in a path a bound was found."""

    path: Path
    """From the term that equals it outwards."""
    complemented: bool
    scale: Term | None
    """A factor that cannot be parted from it, as in 100*r/(r+...)."""


def find(
    path: Path,
    trials: Trials,
    target: Floats,
    rows: Flags,
    slack: Floats | float = 0,
    units: Sequence[Term] = (),
) -> Match | None:
    """The term along `path` that comes to `target`, or to one minus it, in all of `rows`.

    It may be a multiple of that, by one of its own factors or by one of `units`.
    """
    rows = rows & np.isfinite(target)

    probe = int(np.argmax(rows * _PROBES))
    aim, room = float(target[probe]), float(np.broadcast_to(slack, COUNT)[probe])

    def may_fit(term: Term, scale: Term | None) -> bool:
        """One trial rules most terms out."""
        value, unit = float(trials.of(term)[probe]), float(trials.of(scale)[probe]) if scale else 1
        gap = min(abs(value / unit - aim), abs(value / unit - 1 + aim)) if unit else np.inf
        return gap <= max(1e-8 * (1 + abs(aim)), room)

    def matches(scaled: bool) -> Iterator[Match]:
        for index, term in enumerate(path):
            for scale in (*_factors(term), *units) if scaled else [None]:
                if not may_fit(term, scale):
                    continue
                with np.errstate(all="ignore"):
                    values = trials.of(term) / (trials.of(scale) if scale else 1)
                    fits = [
                        same(values, t) | (abs(values - t) <= slack) for t in (target, 1 - target)
                    ]
                yield from (
                    Match(path[index:], bool(i), scale) for i in (0, 1) if fits[i][rows].all()
                )

    found = (list(matches(False)) or list(matches(True))[:1]) if rows.any() else []
    # 1-BETAINV(...) goes as a whole, but a guard or a helper cell round the bound stays.
    for smaller, larger in pairwise(found):
        between = smaller.path[1 : len(smaller.path) - len(larger.path) + 1]
        if not all(term.is_operator or (term.name == LINK and not term.helper) for term in between):
            return smaller
    return found[-1] if found else None


def is_proven(match: Match, trials: Trials, limit: Limit, possible: Flags) -> bool:
    """Whether the term equals the limit wherever it is a number, whatever its other inputs."""
    varied = trials.with_other_inputs_varied(match.path[0])
    bound = limit.values(varied, possible)
    with np.errstate(all="ignore"):
        values = varied.of(match.path[0]) / (varied.of(match.scale) if match.scale else 1)
    rows = np.isfinite(values) & np.isfinite(bound)
    equal = same(values, 1 - bound if match.complemented else bound)[rows]
    return bool(rows.any() and equal.all()) and _has_no_hidden_case(match.path[0], trials)


def _has_no_hidden_case(whole: Term, trials: Trials) -> bool:
    """Trials prove a smooth formula, but could miss a branch unless it is one for the ends."""
    terms, seen = [whole], {whole}
    for term in terms:
        if is_computed(term) and not trials.gives(term):
            if _hides_a_case(term, trials):
                return False
            terms += [argument for argument in term.arguments if argument not in seen]
            seen.update(term.arguments)
    return True


def _hides_a_case(term: Term, trials: Trials) -> bool:
    if term.name in ("IF", "IFS"):
        # A check of the inputs that gives text or #N/A can hide no number.
        is_check = term.name == "IF" and any(map(is_no_number, term.arguments[1:]))
        return not (is_check or all(_tests_for_an_end(t, trials) for t in term.arguments[:-1:2]))
    if term.name in ("MAX", "MIN"):
        limits = [form_of(argument) for argument in term.arguments]
        return sum(not (form.is_constant and form.constant in (0, 1)) for form in limits) > 1
    return term.name.startswith(ROUNDING_PREFIXES)


def _tests_for_an_end(test: Term, trials: Trials) -> bool:
    if test.constant is not None:
        return isinstance(test.constant, str) or test.constant in (0, 1)
    if test.name in ("ISERROR", "ISERR") or (
        test.name in ("+", TOTAL) and _is_a_total(test, trials)
    ):
        return True
    simple = test.name in _TESTS and all(_tests_for_an_end(t, trials) for t in test.arguments)
    return simple or trials.gives(test)


def _is_a_total(term: Term, trials: Trials) -> bool:
    form = form_of(term)
    return not form.constant and all(map(trials.gives, form.atoms.values()))


def _factors(term: Term) -> Iterator[Term | None]:
    """The first factors of a quotient or product, which Excel multiplies in before the rest."""
    while term.name in ("*", "/"):
        left, right = term.arguments
        factors = (left, right) if term.name == "*" else (left,)
        yield from (t for t in factors if t.is_reference or t.constant is not None)
        term = left


def _complexity(count: LinearForm, within: Term) -> tuple[int, Fraction]:
    """Of events and non-events, the one that the user counted is the simpler to write."""
    has_a_cell = any(term.is_reference and form_of(term) == count for term in within.below())
    return 1 if has_a_cell else 2 * len(count.atoms), abs(count.constant)
