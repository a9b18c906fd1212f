"""`xlbinom convert` and `xlbinom attach`."""

import json
from argparse import Namespace

from xlbinom.batch.audit.findings import Verdict
from xlbinom.batch.convert.job import RewriteJob, RewriteReport
from xlbinom.batch.files.finding import Unusable, find_workbooks
from xlbinom.batch.files.saving import Destination
from xlbinom.cli.chosen_edition import chosen_edition
from xlbinom.cli.findings import counts, findings_json, not_examined_json, say_cells
from xlbinom.cli.printing import address, counted, reports, say, say_skipped, say_unusable
from xlbinom.cli.recalc import STATUS_WORDS, problems_json, say_problems
from xlbinom.cli.status import FINE, LOOK, UNUSABLE

_LINK_REMAINS = (
    "  It still lists a link to the add-in. If Excel asks about it, remove it under Data, "
    "Workbook Links."
)


def rewrite(options: Namespace) -> int:
    destination = Destination(options.out, options.in_place)
    job = RewriteJob(destination, chosen_edition(options), converts=options.command == "convert")
    status, entries = FINE, []
    found = find_workbooks(options.paths, skip=options.out)
    for report in reports(job, found):
        status = max(status, _status(report))
        if options.json:
            entries.append(_json(report))
        elif isinstance(report, Unusable):
            say_unusable(report)
        else:
            _print(report, job)
    if options.json:
        print(json.dumps({"files": entries, "skipped": found.skipped}))
    else:
        say_skipped(found)
    return status


def _status(report: RewriteReport | Unusable) -> int:
    if isinstance(report, Unusable):
        return UNUSABLE
    flagged = any(finding.verdict is Verdict.FLAG for finding in report.findings)
    to_look_at = flagged, report.not_examined, report.problems, report.link_remains
    return LOOK if any(to_look_at) else FINE


def _print(report: RewriteReport, job: RewriteJob) -> None:
    said = [counts(report.findings, report.not_examined, "converted")] if job.converts else []
    if report.repaired:
        said.append(
            f"{counted(report.repaired, 'formula')} freed from an add-in's path or long name"
        )
    if report.attached:
        said.append(f"carries the {job.edition.name} edition")
    said.append(f"wrote {report.output}" if report.output else "nothing changed")
    if job.destination.in_place and report.output not in (None, report.path):
        said.append("the original is still there, and can be deleted")
    say(f"{report.path}: {'; '.join(said)}")
    say_cells(report.findings, report.not_examined)
    say_problems(report.problems)
    if report.link_remains:
        say(_LINK_REMAINS)
    if cause := report.recalculates:
        lacking = job.edition.cannot_compute
        say(f"  Excel will recalculate on opening, so {lacking} gets errors in place of results.")
        say(f"    {address(cause.sheet, cause.area)} is why: {cause.reason}")


def _json(report: RewriteReport | Unusable) -> dict[str, object]:
    entry: dict[str, object] = {"file": str(report.path), "status": STATUS_WORDS[_status(report)]}
    if isinstance(report, Unusable):
        return entry | {"reason": report.reason}
    cause = report.recalculates
    return entry | {
        "output": report.output and str(report.output),
        "findings": [*findings_json(report.path, report.findings)],
        "not_examined": [*not_examined_json(report.path, report.not_examined)],
        "problems": problems_json(report.problems),
        "link_remains": report.link_remains,
        "recalculates_on_opening": cause
        and {"sheet": cause.sheet, "cell": str(cause.area), "reason": cause.reason},
    }
