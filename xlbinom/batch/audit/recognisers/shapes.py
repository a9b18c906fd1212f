"""Which r and n the shapes of a beta quantile stand for.

Any quantile with whole shapes a and b is an exact bound for some counts. It is taken for one
only if those counts are what the user would have: n=B2, say, and not n=B2-1.
So BETAINV(0.05,B1,B2-B1) is a slip in the second shape, and no bound for B2-1 trials.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction

from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import LINK, Term
from xlbinom.batch.audit.recognisers.counts import LOWER, UPPER, CountTerms, could_be_counts
from xlbinom.batch.audit.slips import Slip

_HALF = Fraction(1, 2)
_SHARE = Slip("fractional count", "r is a share of n, so it is not a whole number of events")


class Shapes:
    def __init__(
        self, subject: Subject, a: LinearForm, b: LinearForm, written: tuple[Term, Term]
    ) -> None:
        self._subject, self._a, self._b, self._written = subject, a, b, written
        self._first, self._second = (term.below() for term in written)
        self._shared = [k for k, multiple in a.multiples.items() if b.multiple(k) == -multiple]

    def counts(self, upper: bool) -> CountTerms | None:
        """Where typed counts would do for either bound, `upper` decides."""
        mirror = Shapes(self._subject, self._b, self._a, self._written[::-1])

        def either_way(attempt: Callable[[Shapes], CountTerms | None]) -> CountTerms | None:
            return attempt(self) or ((other := attempt(mirror)) and other.mirrored())

        found = (
            self._typed_n()
            or either_way(Shapes._wrong_sign)
            or self.exact(upper)
            or self._posterior()
            or either_way(Shapes._with_prior_cells)
            or self._with_one_prior_cell()
            or either_way(Shapes._slip)
        )
        if found is None or not could_be_counts(found):
            return None
        is_share = not found.slip and any(
            self._is_a_share(t, found.n) for t in found.r.atoms.values()
        )
        return found._replace(slip=_SHARE) if is_share else found

    def _is_a_share(self, term: Term, n: LinearForm) -> bool:
        """A rate times n is whole only by luck."""
        fractional = (self._subject.present(factor) % 1 > 0 for factor in term.arguments)
        return term.name == "*" and (n in map(form_of, term.arguments) or any(fractional))

    def _wrong_sign(self) -> CountTerms | None:
        r = self._a.varying
        n = self._b.varying - r
        if r.is_constant or n.is_constant or set(r.atoms) & set(n.atoms):
            return None
        added = LinearForm(self._a.constant), LinearForm(self._b.constant)
        slip = Slip("wrong sign", "r is added to n, where it should be taken away")
        return CountTerms(r, n, added, slip) if added in (LOWER, UPPER) else None

    def unbracketed(self) -> CountTerms | None:
        """From degrees of freedom such as 2*n-r, for 2*(n-r)."""
        for events, rest in ((self._a, self._b), (self._b, self._a)):
            r, n = events.varying, rest.varying + events.varying * _HALF
            if (
                all(len(f.atoms) == 1 and f.is_whole for f in (r, n))
                and r.atoms.keys() != n.atoms.keys()
            ):
                counts = CountTerms(r, n, UPPER if events.constant else LOWER)
                return counts if events is self._a else counts.mirrored()
        return None

    def exact(self, upper: bool) -> CountTerms | None:
        return next(self._natural((UPPER, LOWER) if upper else (LOWER, UPPER)), None)

    def _natural(
        self, additions: tuple[tuple[LinearForm, LinearForm], ...]
    ) -> Iterator[CountTerms]:
        for added in additions:
            r, rest = self._a - added[0], self._b - added[1]
            n = r + rest
            if n.is_whole and r.is_whole and self._is_n(n) and (self._is_r(r) or self._is_r(rest)):
                yield CountTerms(r, n, added)

    def _is_n(self, n: LinearForm) -> bool:
        if n.is_constant:
            return n.constant >= 1
        named = self._own_sums(n, [*self._first, *self._second])
        return (n in named if named else not n.constant) and max(n.multiples.values()) > 0

    def _is_r(self, r: LinearForm) -> bool:
        if r.is_constant:
            return r.constant >= 0
        return (r in named if (named := self._in_both(r)) else not r.constant) and bool(
            max(r.multiples.values()) > 0 or r.constant
        )

    def _in_both(self, count: LinearForm) -> list[LinearForm]:
        """A count such as COUNTA(A:A)-1 stands in both shapes, where a stray +1 stands in one."""
        first, second = (self._own_sums(count, terms) for terms in (self._first, self._second))
        return [form for form in first if form in second]

    def _own_sums(self, count: LinearForm, terms: list[Term]) -> list[LinearForm]:
        """The cells and sums that differ from `count` by a constant, and may be counts as such."""
        texts = "".join(term.text for term in self._written)

        def stands_alone(term: Term, form: LinearForm) -> bool:
            of_functions = any(atom.arguments for atom in form.atoms.values())
            bracketed = f"({term.text})" in texts and f"2*({term.text})" not in texts
            return term.name in ("", LINK) or bracketed or (of_functions and form.constant < 0)

        forms = ((term, form_of(term)) for term in terms)
        return [f for t, f in forms if f.varying == count.varying and stands_alone(t, f)]

    def _typed_n(self) -> CountTerms | None:
        """BETAINV(p,A2,40-A2) is the bound for n=39, but the user's n is surely 40."""
        total = self._a + self._b
        typed = {term.constant for term in (*self._first, *self._second)}
        if not total.is_constant or total.constant not in typed or total.constant - 1 in typed:
            return None
        if total.constant % 5 and not self._a.is_constant:
            return None
        return self._with_slip(self._a, total) if self._a.is_whole else None

    def _posterior(self) -> CountTerms | None:
        a, b = self._a, self._b
        if not self._are_counts(a.varying, b.varying):
            return None
        priors = [(_HALF, _HALF)]
        if not (a.is_constant or b.is_constant or (a + b).is_constant):
            priors.append((Fraction(1), Fraction(1)))
            # (1, 2) and (2, 1) are likelier to be a +1 too many than a prior.
            if self._shared and {a.constant, b.constant} != {1, 2}:
                priors.append((a.constant, b.constant))
        return next(
            self._natural(
                tuple((LinearForm(x), LinearForm(y)) for x, y in priors if min(x, y) > 0)
            ),
            None,
        )

    def _are_counts(self, *forms: LinearForm) -> bool:
        """Any shapes are some prior plus something, so that something must look like counts."""
        atoms = [atom for form in forms for atom in form.atoms.values()]
        return bool(self._shared) or not any(
            atom.is_operator or self._subject.present(atom) % 1 > 0 for atom in atoms
        )

    def _with_one_prior_cell(self) -> CountTerms | None:
        """Events and non-events in cells of their own, with the same cell added to each."""
        prior = self._a.part(k for k in self._a.atoms if self._b.multiple(k) > 0)
        r, rest = self._a - prior, self._b - prior
        parts = (prior, r, rest)
        are_cells = all([*form.multiples.values()] == [1] and not form.constant for form in parts)
        is_posterior = are_cells and self._are_counts(r, rest)
        return CountTerms(r, r + rest, (prior, prior)) if is_posterior else None

    def _with_prior_cells(self) -> CountTerms | None:
        r = self._a.part(self._shared)
        rest = self._b + r
        if r.is_constant or min(r.multiples.values()) < 0 or len(rest.atoms) < 2:
            return None
        if (self._a - r).is_constant or not r.is_whole:
            return None
        # n is not the prior that both shapes have, and it is what r is taken from.
        sizes = [rest.part([key]) for key in rest.atoms if key not in self._a.atoms]
        written = [form_of(term) for term in self._second]
        if not sizes:
            return None
        present = self._subject.present_form
        n = max(sizes, key=lambda n: (present(n) >= present(r), n - r in written, present(n)))
        return CountTerms(r, n, (self._a - r, rest - n)) if n.is_whole else None

    def _slip(self) -> CountTerms | None:
        a, total = self._a, self._a + self._b
        if not total.varying.is_whole or total.is_constant or max(total.multiples.values()) < 0:
            return None
        n = next(iter(self._own_sums(total, [*self._first, *self._second])), total.varying)
        if a.is_constant and self._b.constant < n.constant:
            return self._with_slip(LinearForm(n.constant - self._b.constant), n)
        r = next(iter(self._in_both(a)), a.varying)
        if not r.is_whole:
            added = a - r, self._b - (n - r)
            return CountTerms(r, n, added, _SHARE) if added in (LOWER, UPPER) else None
        is_simpler = len(a.atoms) <= len(self._b.atoms)
        counts_events = self._shared and is_simpler and max(a.multiples.values()) > 0
        return self._with_slip(r, n) if counts_events else None

    def _with_slip(self, r: LinearForm, n: LinearForm) -> CountTerms | None:
        added = self._a - r, self._b - (n - r)
        present = self._subject.present_form(r)
        if abs(present - round(present, 0)) > 1e-9 or max(abs(f.constant) for f in added) > 2:
            return None
        first, second = (f"{float(form.constant):+g}" if form.constant else "" for form in added)
        missing = "a +1 is missing" if not (first or second) else "a count is off"
        slip = Slip(
            "count off" if first or second else "missing +1",
            f"{missing}: it uses r{first} and n-r{second}, where the lower bound takes r and "
            "n-r+1, and the upper r+1 and n-r",
        )
        return CountTerms(r, n, added, slip)
