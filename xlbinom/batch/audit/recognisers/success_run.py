"""A test with no failures: n = ln(1-C)/(L^shape ln(R)) rounded up, or the same solved for L.

=ROUNDUP(LN(1-B4)/LN(B5),0) is BINOM_SAMPLE_SIZE(B5,B4).
"""

from typing import NamedTuple

import numpy as np

from xlbinom import stats
from xlbinom.batch.audit.algebra.arithmetic import same
from xlbinom.batch.audit.algebra.candidate import Subject
from xlbinom.batch.audit.algebra.linear import LinearForm, form_of
from xlbinom.batch.audit.algebra.products import followed, is_product, logarithm_of, product_of
from xlbinom.batch.audit.algebra.terms import Path, Term
from xlbinom.batch.audit.algebra.trials import COUNT, Trials, is_computed
from xlbinom.batch.audit.recognisers.chances import is_random, is_unfilled
from xlbinom.batch.audit.recognisers.life import SHAPES, Life, life_in, life_in_scale
from xlbinom.batch.audit.recognisers.recognition import Recognition, replacing
from xlbinom.batch.audit.slips import Slip

# Two units meet the first pair exactly, which tells rounding up from INT(...)+1.
_GOALS = np.resize([0.5, 0.9, 0.95, 0.99, 0.8, 0.9973, 0.99999], COUNT)
_LEVELS = np.resize([0.75, 0.9, 0.95, 0.6, 0.99, 0.83], COUNT)
_UNITS = np.resize([1.0, 3, 12, 59, 400], COUNT)
_LEAST_RISK = 1e-4  # A smaller one is a tolerance, and the ratio a count of iterations.
_USUAL_RISKS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.001)
_SWAPPED = Slip(
    "wrong tail", "it takes the logarithm of the confidence, where it needs one minus that"
)
_ROUNDED_DOWN = Slip(
    "not rounded up", "it does not round up, so the sample can be too small for the confidence"
)


class _Run(NamedTuple):
    goal: LinearForm
    level: LinearForm
    swapped: bool
    """It has the confidence where the risk belongs."""
    trials: Trials


def recognise_success_run(subject: Subject, path: Path) -> Recognition | None:
    term = path[0]
    if term.name not in ("*", "/", "LOG"):
        return None
    _, over, under = product_of(term)
    logarithms, life = _take_logarithms(over, under), life_in(over, under)
    if not logarithms and (scaled := life_in_scale(product_of(term))):
        logarithms, life = scaled[:2], scaled[2]
    run = logarithms and not is_random(term) and _run(subject, *map(form_of, logarithms))
    if not run:
        return None
    found = None if life is None else _sample_size(path, run, life)
    if not (found or over or run.swapped) and len(under) < 2:
        return _test_length(path, run, form_of(under[0]) if under else None)
    return found


def _take_logarithms(over: list[Term], under: list[Term]) -> tuple[Term, Term] | None:
    """x and y, if the factors hold the logarithm of x to the base y, which is taken out."""
    top, bottom = ([term for term in side if logarithm_of(term)] for side in (over, under))
    if len(top) != 1 or len(bottom) > 1:
        return None
    over.remove(top[0])
    x, call = logarithm_of(top[0]), followed(top[0])
    if bottom:
        under.remove(bottom[0])
    y = logarithm_of(bottom[0]) if bottom else next(iter(call.arguments[1:]), None)
    return (x, y) if x and y else None


def _run(subject: Subject, risk: LinearForm, goal: LinearForm) -> _Run | None:
    """Other ratios of logarithms count doublings, half-lives, payments or digits."""
    if len(risk.atoms) > 1 or any(atom.is_operator for atom in risk.atoms.values()):
        return None
    if goal.constant >= 1 and min(goal.multiples.values(), default=1) > 0:
        return None
    if any(atom.name == "/" and goal.multiple(key) > 0 for key, atom in goal.atoms.items()):
        return None
    is_complement = risk.constant == 1 and max(risk.multiples.values(), default=0) < 0
    present_risk, present_goal = subject.present_form(risk), subject.present_form(goal)
    # A risk of many digits is a uniform draw that was pasted as a value.
    is_risk = 0 < present_risk < 1 and abs(present_risk - round(present_risk, 7)) < 1e-12
    is_goal = 0.75 <= present_goal < 1
    if is_complement:
        is_risk |= is_unfilled(subject, risk)
        is_goal |= bool(goal.atoms) and (0 < present_goal < 1 or is_unfilled(subject, goal))
    elif 0.5 <= present_risk < 0.9 or present_risk < _LEAST_RISK:
        return None
    elif not goal.constant or goal.is_constant:
        # With no "1-" on either side, only the numbers tell it from a decay to some level.
        is_risk &= round(min(present_risk, 1 - present_risk), 9) in _USUAL_RISKS
        is_goal &= present_goal >= 0.9 or present_goal == 0.8
    if not (is_risk and is_goal):
        return None
    swapped = not is_complement and present_risk > 0.5
    level = risk if swapped else 1 - risk
    trials = Trials(subject).aimed(goal, _GOALS).aimed(level, _LEVELS)
    goals, levels = trials.of_form(goal), trials.of_form(level)
    sound = (goals > 0) & (goals < 1 - 1e-9) & (levels > 0) & (levels < 1)
    return _Run(goal, level, swapped, trials) if sound.all() else None


def _sample_size(path: Path, run: _Run, life: Life) -> Recognition | None:
    subject, trials = run.trials.subject, life.aimed(run.trials)
    goals, levels = trials.of_form(run.goal).round(12), trials.of_form(run.level).round(12)
    lifetimes, shapes = life.values(trials)
    with np.errstate(all="ignore"):
        ratio = np.log(levels if run.swapped else 1 - levels) / np.log(goals) / lifetimes**shapes
    if not ((ratio > 0) & (ratio < 1e14) & (lifetimes > 0) & (shapes > 0)).all():
        return None
    arguments = [subject.argument(form, path[0]) for form in (run.goal, run.level)]
    if extended := life.arguments(subject, path[0]):
        arguments += ["0", *extended]
    call = f"BINOM_SAMPLE_SIZE({','.join(arguments)})"
    rounded_down = None
    for index, term in enumerate(path):
        if not is_computed(term) or term.name in ("IF", "IFS", "MAX", "MIN"):
            break
        values = trials.with_other_inputs_varied(term).of(term)
        if np.array_equal(values, np.ceil(ratio.round(9))):
            if run.swapped:
                return replacing(path[index:], call, _SWAPPED, is_slip=True)
            if np.array_equal(values, stats.sample_size(goals, levels, 0, lifetimes, shapes)):
                about = "the success-run sample size" + " with extended life" * bool(extended)
                return replacing(path[index:], call, about, is_slip=False)
        if (values > ratio * (1 + 1e-9)).all():
            return None
        if not (run.swapped or rounded_down) and (values == np.rint(values)).all():
            rounded_down = path[index:] if (abs(values - ratio) < 1).all() else None
    return replacing(rounded_down, call, _ROUNDED_DOWN, is_slip=True) if rounded_down else None


def _test_length(path: Path, run: _Run, n: LinearForm | None) -> Recognition | None:
    """(ln(1-C)/(n ln(R)))^(1/shape), the lifetimes for which n units must run."""
    index = next((i for i, term in enumerate(path) if i and not is_product(term)), 0)
    power, subject = path[index], run.trials.subject
    if power.name not in ("^", "POWER") or len(power.arguments) != 2:
        return None
    inverse = followed(power.arguments[1])
    if inverse.name != "/" or inverse.arguments[0].constant != 1:
        return None
    shape = form_of(inverse.arguments[1])
    n = n or LinearForm(1 / abs(product_of(path[0]).number))
    trials = run.trials.aimed(n, _UNITS).aimed(shape, SHAPES)
    units, goals, levels, shapes = map(trials.of_form, (n, run.goal, run.level, shape))
    if not ((units >= 1) & (units < 1e9) & (units % 1 == 0) & (shapes > 0.1)).all():
        return None
    lengths = np.asarray(stats.test_length(units, goals, levels, 0, shapes))
    if not same(trials.with_other_inputs_varied(power).of(power), lengths).all():
        return None
    arguments = (subject.argument(form, power) for form in (n, run.goal, run.level, shape))
    call = "BINOM_TEST_LENGTH({},{},{},0,{})".format(*arguments)
    return replacing(path[index:], call, "the success run's test length", is_slip=False)
