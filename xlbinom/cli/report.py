"""`xlbinom report`."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence

from xlbinom.batch.files.saving import create, refuse_existing
from xlbinom.batch.logs.judging import Goal, Judged, Obstacle, Words, judge, obstacles, read_goal
from xlbinom.batch.logs.units import Columns, read_units
from xlbinom.cli.chosen_edition import edition_named_by
from xlbinom.cli.printing import harmless, say
from xlbinom.cli.status import FINE, LOOK, UNUSABLE
from xlbinom.release import VERSION
from xlbinom.template.log_report import build_report

_MOST_LISTED = 10
_LOTS_DIFFER = 0.05


def report(options: Namespace) -> int:
    goal, edition = read_goal(options.goal), edition_named_by(options.out)
    refuse_existing(options.out)
    words = Words(options.fail, vars(options)["pass"], options.skip)
    columns = Columns(options.result, options.by, options.lot, options.serial)
    units = read_units(options.log, columns, options.sheet)
    in_the_way = obstacles(units, words)
    judged = [] if in_the_way else judge(units, words, goal)
    if judged:
        create(options.out, build_report(options.log.name, units, judged, goal, words, edition))
    if options.json:
        print(json.dumps(_as_json(options, goal, judged, in_the_way), indent=2))
    elif judged:
        _print_verdicts(goal, judged)
        print(f"\nWrote {options.out}. Its Verification sheet is the page to sign.")
    else:
        _print_obstacles(options, in_the_way)
    return UNUSABLE if in_the_way else FINE if all(each.met for each in judged) else LOOK


def _as_json(
    options: Namespace, goal: Goal, judged: Sequence[Judged], in_the_way: Sequence[Obstacle]
) -> dict[str, object]:
    return {
        "version": VERSION,
        "log": str(options.log),
        "written": str(options.out) if judged else None,
        "goal": goal._asdict(),
        "requirements": [
            each._asdict() | {"lots": [lot._asdict() for lot in each.lots]} for each in judged
        ],
        "unread": [each._asdict() for each in in_the_way],
    }


def _print_verdicts(goal: Goal, judged: Sequence[Judged]) -> None:
    reliability, confidence = (f"{100 * share:.12g}%" for share in goal)
    print(f"Goal: {reliability} reliability, with {confidence} confidence.")
    for each in judged:
        print(f"\n{harmless(each.name)}\n  {each.verdict}")
        if (p := each.pooling_p_value) is not None:
            counts = [f"{lot or '(none)'} {r} in {n}" for lot, r, n in each.lots[:_MOST_LISTED]]
            more = ", and more" * (len(each.lots) > _MOST_LISTED)
            finding = "The lots differ" if p < _LOTS_DIFFER else "No difference is shown"
            say(f"  Failures by lot: {', '.join(counts)}{more}.")
            print(f"  {finding} (p = {p:.3g}, {each.pooling_method} test).")
    print(f"\nThe goal is met for {sum(each.met for each in judged)} of {len(judged)}.")


def _print_obstacles(options: Namespace, in_the_way: Sequence[Obstacle]) -> None:
    lines = [f"  row {row}: {reason}" for row, _, reason in in_the_way[:_MOST_LISTED]]
    lines += [f"  and {len(in_the_way) - _MOST_LISTED:,} more"] * (len(in_the_way) > _MOST_LISTED)
    for line in (f"No verdict, because of these rows in {options.log}:", *lines):
        say(line)
    advice = "Mend the log, or say what a word means with --fail, --pass or --skip."
    print(f"xlbinom: nothing was written. {advice}", file=sys.stderr)
