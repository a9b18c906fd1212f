"""One reading of a formula, set beside the sound limits, the rough ones and the mistyped ones.

E5-E4*SQRT(E5*(1-E5)/B2), with the share in E5 and z in E4, equals Wald's lower limit.
"""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from xlbinom.batch.audit.algebra.arithmetic import same
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.recognisers.limits import Limit, Match, find, is_proven
from xlbinom.batch.audit.recognisers.normal import reasons
from xlbinom.batch.audit.recognisers.normal.deviates import Deviate
from xlbinom.batch.audit.recognisers.normal.mistyped import NO_DENOMINATOR, Mistypes
from xlbinom.batch.audit.recognisers.normal.readings import (
    UNITS,
    Reading,
    is_input,
    is_threshold,
    parts,
    past_blank_guards,
    without_rounding,
)
from xlbinom.batch.audit.recognisers.recognition import Recognition, recognised
from xlbinom.batch.audit.slips import Slip
from xlbinom.numerics.rows import Flags, Floats
from xlbinom.stats.bounds.methods import METHODS

# Half of what convert promises, since the trials are only a sample of the inputs.
_UNNOTICED = 5e-7


def _loses_a_threshold(path: Path) -> bool:
    """Whether a helper withholds small counts, and no IF round the term does the same."""
    inside = {term.key for term in parts(path[0]) if is_threshold(term)}
    tests = (term.arguments[0] for term in path[1:] if term.name == "IF")
    return not inside <= {part.key for test in tests for part in test.below()}


class Comparison:
    def __init__(self, path: Path, whole: Term, reading: Reading, deviate: Deviate) -> None:
        self.path, self.reading, self.deviate = path, reading, deviate
        self._ranges = ranges = reading.ranges
        self.subject = ranges.trials.subject
        self._strict = past_blank_guards(deviate.trials(reading), whole)
        # Varied from the start, so that a multiplier which holds 1 is not overlooked.
        self.trials = without_rounding(self._strict.with_other_inputs_varied(whole), whole)
        terms = {term.key: term for term in parts(whole)}.values()
        self.units = [
            t for t in terms if t.constant in UNITS or (is_input(t) and not self._strict.gives(t))
        ]
        self.p, self.n = ranges.r / ranges.n, ranges.n
        self.z = -ndtri(self.trials.of_form(deviate.alpha))
        self.margin = self.z * np.sqrt(self.p * (1 - self.p) / self.n)
        # Every sound or rough limit tends to Wald's as n grows, which rules most formulas out.
        slack = (2 * self.z**2 + 3) / self.n
        self.near_wald = [
            self._find(self.p + m, ranges.large, slack) for m in (-self.margin, self.margin)
        ]

    def sound(self, upper: bool) -> Recognition | None:
        possible = self._ranges.possible
        for method in ("wilson", "wilson-cc", "agresti-coull"):
            limit = Limit(upper, self.reading.r, self.reading.n, self.deviate.alpha, method)
            values = limit.values(self.trials, possible)
            bare = self._find(values, self._ranges.inner & (values > 0) & (values < 1))
            if bare is None:
                continue
            # Agresti and Coull's needs the user's MAX or IF to come right near the ends.
            clipped = self._find(values, possible)
            # The corrected formula does not hold at its own end, where the bound is 0 or 1.
            holds = (values != upper) | (method != "wilson-cc")
            for match in filter(None, (bare, clipped)):
                if is_proven(match, self._strict, limit, possible & holds):
                    found = self._converted(match, limit)
                    return found if clipped or holds.all() else reasons.with_its_end(found, upper)
            unclipped = method == "agresti-coull" and not clipped
            return self._sound_but(
                bare, upper, method, reasons.NOT_CLIPPED if unclipped else reasons.NOT_PROVEN
            )
        return None

    def rough(self, upper: bool) -> Recognition | None:
        for centre, margin, slip in self.approximations():
            if match := self._find(centre + (margin if upper else -margin), self._ranges.inner):
                return self._flagged(match, upper, slip)
        return None

    def approximations(self) -> list[tuple[Floats, Floats, Slip]]:
        p, n, moved = self.p, self.n, (self.p * self.n + 2) / (self.n + 4)
        return [
            (p, self.margin + 0.5 / n, reasons.CORRECTED),
            (p, self.margin, reasons.WALD),
            (p, self.margin * np.sqrt(n / (n - 1)), reasons.WALD),
            (moved, self.z * np.sqrt(moved * (1 - moved) / (n + 4)), reasons.PLUS_FOUR),
        ]

    def with_rounded_z(self, upper: bool) -> Recognition | None:
        """Such as 1.96 in one place and 3.84 in another."""
        typed = self.deviate.given and self.deviate.given.constant
        for method in ("wilson", "wilson-cc", "agresti-coull") if typed else ():
            limit = Limit(upper, self.reading.r, self.reading.n, self.deviate.alpha, method)
            values = limit.values(self.trials, self._ranges.inner)
            slack = 0.004 * abs(values - self.p) + 0.01 / (self.n + 4)
            if match := self._find(values, (values > 0) & (values < 1), slack):
                return self._sound_but(match, upper, method, reasons.ROUNDED_Z)
        return None

    def mistyped(self, upper: bool) -> Recognition | None:
        rows = self._ranges.inner
        mistypes = Mistypes(self.p[rows], self.n[rows], self.z[rows], upper)
        found = [
            (Match(self.path[index:], False, unit), slips)
            for index, term in enumerate(self.path)
            for unit in (None, *self.units)
            if term.is_operator and (slips := mistypes.slips_in(self.of(term, unit)[rows]))
        ]
        if not found:
            return None
        # A numerator is a limit with no denominator, until a term further out divides it.
        match, slips = next((f for f in found if NO_DENOMINATOR not in f[1]), found[0])
        if NO_DENOMINATOR in slips and (divided := self._divided(match)):
            match = divided
            slips = [slip.replace(NO_DENOMINATOR, "its denominator is wrong") for slip in slips]
        flagged = self._flagged(match, upper, reasons.mistype(*slips), "wilson")
        return flagged._replace(is_doubtful=NO_DENOMINATOR in slips)

    def resembling(self, upper: bool) -> Recognition | None:
        near = self.near_wald[upper]
        if self.reading.n.is_constant:
            return None  # Too few cases to tell a resemblance from chance.
        if near is None or self._has_other_inputs(near):
            return None
        match = self._divided(near) or near
        if self._is_widened():
            method = "wilson-cc" if self._is_corrected(match, upper) else "wilson"
            found = self._flagged(match, upper, reasons.mistype("compare it term by term"), method)
            return found._replace(is_doubtful=match.path[0].name != "/")
        return self._flagged(match, upper, reasons.UNKNOWN)._replace(is_doubtful=True)

    def of(self, term: Term, unit: Term | None) -> Floats:
        return self.trials.of(term) / (self.trials.of(unit) if unit else 1)

    def advised(self, upper: bool, method: str = "exact") -> Limit:
        r = self.reading.r
        if self.reading.share and not any(atom.name == "SUM" for atom in r.atoms.values()):
            r = form_of(self.subject.term(f"ROUND({self.subject.argument(r, self.path[-1])},0)"))
        return Limit(upper, r, self.reading.n, self.deviate.meant, method)

    def _find(self, values: Floats, rows: Flags, slack: Floats | float = 0) -> Match | None:
        return find(self.path, self.trials, values, rows, slack, self.units)

    def _has_other_inputs(self, match: Match) -> bool:
        free = {t.key for t in parts(match.path[0]) if is_input(t) and not self._strict.gives(t)}
        if self.deviate.given:
            free -= {term.key for term in parts(self.deviate.given)}
        return bool(free - {match.scale.key if match.scale else None})

    def _is_corrected(self, match: Match, upper: bool) -> bool:
        """Whether it lies 1/(2n) beyond Wilson's limit in large samples."""
        rows = self._ranges.inner & (self.n == self.n.max()) & (abs(self.p - 0.5) < 0.4)
        limit = Limit(upper, self.reading.r, self.reading.n, self.deviate.alpha, "wilson")
        values = self.of(match.path[0], match.scale)
        gaps = (1 - values if match.complemented else values) - limit.values(self.trials, rows)
        return bool(
            rows.any() and (abs(gaps * self.n - (0.5 if upper else -0.5)) < 0.1)[rows].all()
        )

    def _is_widened(self) -> bool:
        """Whether the root has Wilson's extra term, which makes it depend on z."""
        root, z = self.path[0], self.deviate.given
        wanted = {z.key} if z else set(self.deviate.alpha.atoms)
        return any(t.key in wanted or t.name.startswith("NORM") for t in root.below())

    def _divided(self, match: Match) -> Match | None:
        """The quotient by something that varies, if the match is only its numerator."""
        scale, rows = match.scale, self._ranges.inner
        numerator = self.of(match.path[0], scale)
        for index, term in enumerate(match.path[1:], 1):
            units = (
                u for u in (None, *self.units) if same(self.of(term, u), numerator)[rows].all()
            )
            if alike := [*units]:
                scale = alike[0]
                continue
            ratios = (self.of(term, scale) / numerator)[self._ranges.large]
            if term.name == "/" and np.ptp(ratios) and abs(np.median(ratios) - 1) < 0.5:
                return Match(match.path[index:], match.complemented, scale)
            break
        return None

    def _converted(self, match: Match, limit: Limit) -> Recognition:
        if self.deviate.square:
            return self._sound_but(match, limit.upper, limit.method, reasons.TYPED_APART)
        if _loses_a_threshold(match.path):
            return self._sound_but(match, limit.upper, limit.method, reasons.WITHHELD)
        events = self.subject.present_form(limit.r)
        if self.reading.share and abs(events - np.rint(events)) > 1e-9:
            return self._sound_but(match, limit.upper, limit.method, reasons.NOT_WHOLE)
        if self.deviate.meant.is_constant:
            rounded = replace(limit, alpha=self.deviate.meant)
            old, new = (x.values(self.trials, self._ranges.possible) for x in (limit, rounded))
            # One minus the bound must hold still too, since the user may have taken that.
            moves = abs(old - new) > _UNNOTICED * np.minimum(old, 1 - old) + 1e-15
            limit = limit if moves.any() else rounded
        return self.explained(recognised(match, limit, self._ranges, None), limit.alpha)

    def _sound_but(self, match: Match, upper: bool, method: str, objection: Slip) -> Recognition:
        slip = Slip(objection.name, f"it is the {METHODS[method].title} limit, but {objection}")
        return self._flagged(match, upper, slip, method)

    def _flagged(self, match: Match, upper: bool, slip: str, method: str = "exact") -> Recognition:
        limit = self.advised(upper, method)
        return self.explained(recognised(match, limit, self._ranges, slip), limit.alpha)

    def explained(self, found: Recognition, alpha: LinearForm) -> Recognition:
        about = found.about + self.deviate.explanation(alpha)
        return found._replace(
            about=Slip(found.about.name, about) if isinstance(found.about, Slip) else about
        )
