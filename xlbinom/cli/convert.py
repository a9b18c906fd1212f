"""`xlbinom convert` and `xlbinom attach`."""

import json
from argparse import Namespace
from collections.abc import Sequence

from xlbinom.batch.audit.findings import Finding, Verdict
from xlbinom.batch.convert.job import RewriteJob, RewriteReport
from xlbinom.batch.files.finding import Found, Source, Unusable, find_workbooks
from xlbinom.batch.files.saving import Destination, create
from xlbinom.batch.review.decisions import KEEP, Decision, Refusal, read_decisions
from xlbinom.cli.chosen_edition import chosen_edition
from xlbinom.cli.findings import counts, findings_json, not_examined_json, say_cells
from xlbinom.cli.flips import check_report_name, flips_json, say_flips
from xlbinom.cli.printing import address, counted, reports, say, say_skipped, say_unusable
from xlbinom.cli.recalc import STATUS_WORDS, problems_json, say_problems
from xlbinom.cli.status import FINE, LOOK, UNUSABLE
from xlbinom.spreadsheet.formula.showing import as_in_excel

_LINK_REMAINS = (
    "  It still lists a link to the add-in. If Excel asks about it, remove it under Data, "
    "Workbook Links."
)


def rewrite(options: Namespace) -> int:
    check_report_name(options.report)
    decisions = read_decisions(options.decisions) if options.decisions else []
    job = RewriteJob(
        Destination(options.out, options.in_place),
        chosen_edition(options),
        converts=options.command == "convert",
        decisions=decisions,
        lists_flips=bool(options.report or decisions),
    )
    done: list[RewriteReport | Unusable] = []
    found = find_workbooks(options.paths, skip=options.out)
    if options.decisions:  # It is often kept in the folder that it is about.
        found.entries[:] = [
            e for e in found.entries if e.path.resolve() != options.decisions.resolve()
        ]
    for report in reports(job, found):
        done.append(report)
        if isinstance(report, RewriteReport) and not options.json:
            _print(report, job)
        elif isinstance(report, Unusable) and not options.json:
            say_unusable(report)
    refusals = _refusals(decisions, found, done)
    changes = [(r.path, r.consequences) for r in done if isinstance(r, RewriteReport)]
    if options.report:
        from xlbinom.batch.review.change_record import change_record

        create(options.report, change_record(done, refusals))
    if options.json:
        whole: dict[str, object] = {"files": list(map(_json, done)), "skipped": found.skipped}
        if job.lists_flips:
            whole |= flips_json(changes) | {"refused": [each._asdict() for each in refusals]}
        print(json.dumps(whole))
    else:
        say_skipped(found)
        say_flips(changes)
        for row, reason in refusals:
            say(f"{options.decisions}, row {row}: refused, since {reason}")
        if options.report:
            say(f"Wrote {options.report}")
    return max([LOOK if refusals else FINE, *map(_status, done)])


def _refusals(
    decisions: Sequence[Decision], found: Found, done: Sequence[RewriteReport | Unusable]
) -> list[Refusal]:
    finished = {r.path: r for r in done if isinstance(r, RewriteReport)}
    sources = [e for e in found.entries if isinstance(e, Source) and e.path in finished]
    files = {decision.file: decision for decision in decisions}
    met = {file for file, each in files.items() if any(map(each.is_about, sources))}
    refusals = [refusal for report in finished.values() for refusal in report.decided.refusals]
    refusals += [
        Refusal(each.row, f"{each.file or 'its file'} is not among the workbooks converted")
        for each in decisions
        if each.file not in met and each.word != KEEP
    ]
    return sorted(refusals)


def _status(report: RewriteReport | Unusable) -> int:
    if isinstance(report, Unusable):
        return UNUSABLE
    to_look_at = _undecided(report), report.not_examined, report.problems, report.link_remains
    return LOOK if any(to_look_at) else FINE


def _undecided(report: RewriteReport) -> list[Finding]:
    decided = {(f.sheet, f.area) for f in (*report.made, *report.decided.kept)}
    return [finding for finding in report.findings if (finding.sheet, finding.area) not in decided]


def _print(report: RewriteReport, job: RewriteJob) -> None:
    corrected = report.corrected
    passed_over = {(f.sheet, f.area) for f in (*corrected, *report.decided.kept)}
    passed_over |= {(f.sheet, f.area) for f in _undecided(report) if f.verdict is Verdict.CONVERT}
    listed = [f for f in report.findings if (f.sheet, f.area) not in passed_over]
    said = []
    if job.converts and (listed or not passed_over):
        said.append(counts(listed, report.not_examined, "converted"))
    for findings, word in ((corrected, "corrected"), (report.decided.kept, "kept")):
        if findings:
            said.append(f"{counted(sum(f.area.size for f in findings), 'cell')} {word}")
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
    for finding in corrected:
        say(f"  {address(finding.sheet, finding.area)} corrected ({finding.slip})")
        say(f"    new: ={as_in_excel(finding.replacement)}")
    say_cells(listed, report.not_examined)
    for name in report.protected:
        say(f"  The sheet {name} is protected. Its formulas were changed, and it stays protected.")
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
        "corrected": [*findings_json(report.path, report.corrected)],
        "protected_sheets": report.protected,
        "recalculates_on_opening": cause
        and {"sheet": cause.sheet, "cell": str(cause.area), "reason": cause.reason},
    }
