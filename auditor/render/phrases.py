"""Wording that the formats share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

import regex

from auditor.report import DOUBT_CODES, Check, CheckStatus, Decision, Finding, Outcome, Report, Status

# The kinds of finding, gravest first, and the noun for each.
KINDS = {"error": "error", "doubt": "doubt", "warning": "warning", "note": "note", "dismissed": "dismissed finding"}
OUTCOME_WORDS = {
    Outcome.AGREE: "agrees",
    Outcome.WRONG: "wrong",
    Outcome.DOUBTED: "in doubt",
    Outcome.UNCHECKED: "not checked",
    Outcome.DISMISSED: "accepted by the reviewer",
}
_LISTED = 12
_SENTENCE_END = regex.compile(r"(?<=\.) (?=[A-Z])")
_LABELLED = regex.compile(r" (?:Cause|Effect|Witness): ")
_UNPRINTABLE = regex.compile(r"[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters spelt out, so that no terminal or spreadsheet obeys them."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def unit_symbol(name: str) -> str:
    return "" if name in ("1", "numeric") else name.replace("m2", "m²").replace("uW", "µW").replace("uV", "µV")


def stated(check: Check) -> str:
    return f"{check.printed} {unit_symbol(check.unit)}".strip()


def recomputed(check: Check) -> str:
    return "" if check.recomputed is None else f"{check.recomputed:.5g} {unit_symbol(check.unit)}".strip()


def suspected(check: Check) -> str:
    return "" if check.suspected is None else f"{check.suspected:.5g} {unit_symbol(check.unit)}".strip()


def quantity(check: Check) -> str:
    names = {"eirp": "EIRP", "sar_value": "SAR value", "distance": "safe distance", "max_gain": "largest gain"}
    return names.get(check.quantity, check.quantity)


def location(item: Finding | Check) -> str:
    parts = (str(item.place) if item.place else "", f'"{item.section}"' if item.section else "")
    return ", ".join(part for part in parts if part)


def kind(finding: Finding) -> str:
    """One of KINDS."""
    if finding.decision is Decision.DISMISSED:
        return "dismissed"
    return "doubt" if finding.is_doubt else finding.severity.value


def details(finding: Finding) -> Sequence[tuple[str, str]]:
    """Labelled lines; the message stands first where they do not give the figures themselves."""
    speaks_for_itself = any(label == "stated" for label, _ in finding.details)
    message = finding.message.replace(f" Witness: {dict(finding.details).get('witness')}.", "")
    lines = [*finding.details] if speaks_for_itself else [("", message), *finding.details]
    if finding.is_doubt and finding.related:
        lines.append(("also", other_figures(finding)))
    if finding.decision or finding.remark:
        lines.append(("reviewer", ": ".join(part for part in (finding.decision, finding.remark) if part)))
    return lines


def opening(finding: Finding) -> str:
    """Its message, up to the parts that its details repeat."""
    repeats_all = finding.code in DOUBT_CODES and finding.details
    return (_SENTENCE_END if repeats_all else _LABELLED).split(finding.message, 1)[0]


def other_figures(finding: Finding) -> str:
    places = list(dict.fromkeys(map(str, finding.related)))
    return f"{counted(len(finding.related), 'more figure')} ({_listed(places)})"


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_LISTED]) + f" and {len(names) - _LISTED} more" * (len(names) > _LISTED)


def unverified(report: Report) -> list[Check]:
    """The unverified results that no doubt speaks of."""
    doubted = {place for finding in report.findings if finding.is_doubt for place in (finding.place, *finding.related)}
    return [check for check in report.results if check.status is CheckStatus.UNVERIFIED and check.place not in doubted]


def premises(report: Report) -> list[tuple[str, str]]:
    """What the audit took from a person and not from the report, and the checks that rest on a correction."""
    resting = [f"{quantity(check)} {stated(check)} ({check.place})" for check in report.checks if check.corrected]
    lines = {
        "Assumed, since the report does not print it": ", ".join(report.assumptions),
        "Corrected by the reviewer": "; ".join(report.corrections),
        "Checks that rest on a correction": ", ".join(resting),
    }
    return [(label, text) for label, text in lines.items() if text]


def results(outcomes: Mapping[Outcome, int]) -> str:
    """As in "6 results: 5 agree, 1 wrong, 0 not checked"."""
    if not any(outcomes.values()):
        return "no exposure result found"
    words = OUTCOME_WORDS | {Outcome.AGREE: "agrees" if outcomes[Outcome.AGREE] == 1 else "agree"}
    shown = (o for o in Outcome if outcomes[o] or o not in (Outcome.DOUBTED, Outcome.DISMISSED))
    return f"{counted(sum(outcomes.values()), 'result')}: " + ", ".join(f"{outcomes[o]:,} {words[o]}" for o in shown)


def kinds(report: Report) -> dict[str, str]:
    """For each kind of finding that the report has, how many: "2 errors"."""
    counts = Counter(map(kind, report.findings))
    return {name: counted(counts[name], noun) for name, noun in KINDS.items() if counts[name]}


def conclusion(report: Report) -> str:
    """What follows the status: "1 error, 2 notes; 6 results: 5 agree, 1 wrong, 0 not checked"."""
    if report.status is Status.UNREADABLE:
        return "nothing was checked"
    counts = ", ".join(kinds(report).values())
    ignored = f"ignored {', '.join(report.ignored)}" if report.ignored else ""
    return "; ".join(part for part in (counts, results(report.outcomes), ignored) if part)


def tally(reports: Sequence[Report]) -> str:
    wording = {Status.DISCREPANCIES: "with discrepancies", Status.NO_CALCULATION: "with no calculation"}
    counts = Counter(report.status for report in reports)
    return f"{counted(len(reports), 'file')}: " + ", ".join(
        f"{counts[s]:,} {wording.get(s, s)}" for s in Status if counts[s]
    )
