"""What a report says in words: its tier, its conclusion, and whether its radios run together."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from auditor.figures.sheet import Sheet, Span
from auditor.place import Place
from auditor.rf.limits import Tier


def _words(pattern: str) -> re.Pattern[str]:
    """Whole words, in text that is in lower case."""
    return re.compile(rf"\b(?:{pattern})(?![a-z])")


_SENTENCE = re.compile(r"(?:[^.\n]+|\.(?=\S)|\n(?! *\n)){1,12}+")
_TOGETHER = _words(
    r"(?:transmit\w*|operat\w+|work\w*|run\w*|active)\s+(?:\w+\s+){0,2}(?:simultaneous(?:ly)?"
    r"|at\s+the\s+same\s+time|concurrently|together)|simultaneous(?:ly)?\s+transmi\w+"
    r"(?:\s+is\s+(?:supported|possible)|\s*:\s*yes)|supports?\s+simultaneous|can\s+simultaneously"
)
_HEDGE = _words(
    r"not?|never|cannot|can't|\w+n't|unable|if|when|where|must|shall|should|unless|except|only one|neither|without"
    r"|multiple|all simultaneous\w*|sum"
)
_COMPLIES = _words(
    r"compl(?:ies|iant|ied|y)|pass(?:es|ed)?|meets?|met|satisfie[sd]|(?:is|are)\s+(?:\w+\s+)?(?:exempt\w*|excluded)"
    r"|(?:not|no)\s+(?:\w+\s+){0,4}(?:required|needed|necessary)|no\s+non-?compliance"
    r"|(?:below|within|under|less\s+than)\s+the\s+(?:\S+\s+){0,4}(?:limit|threshold)s?"
)
_DOES_NOT = _words(
    r"(?:does|do|is|are)\s+not\s+(?:comply|meet|compliant|exempt\w*|excluded|qualify)|fails?|failed"
    r"|(?<!not\s)exceeds\s+the|sar\s+(?:test\w*|evaluation"
    r"|measurement)\s+is\s+(?:therefore\s+)?required(?!\s+(?:if|when))"
)
_CONDITION = _words(r"if|when|unless|shall|must|should|provided|in order")
_APPLIES = _words(
    r"appl(?:y|ies|ied)|used?|evaluated|classified|intended|device|eut|product|equipment|category|environment ?:"
    r"|evaluation|assessment|calculation|worksheet"
)
_TIERS = {
    Tier.GENERAL: _words(r"un-?controlled|general\s+(?:population|public)|non-occupational|bystanders?"),
    Tier.OCCUPATIONAL: _words(r"(?<!un-)(?<!non-)(?<!not )(?:controlled|occupational)|workers?"),
}
_QUOTES_THE_RULE = re.compile(r"situations|\([ab]\)|^\W*(?:table \d\W*)?limits for|is not exposed|kept|employment")
_GIVES_A_LIMIT = re.compile(r"limit[^.]{0,80}\d")
_PASSES = _words(r"pass(?:ed|es)?|compl(?:ies|iant|y|ied|iance|i)|compiles|ok|exempt(?:ed)?|excluded|meets?|satisfies")
_FAILS = _words(
    r"fail(?:ed|s)?|(?:not|non)[- ]?(?:compl\w+|exempt\w*|excluded|pass\w*)|exceed(?:s|ed)|(?:potential )?hazard"
)
# A sentence with none of these says nothing of the kind.
_WORTH_READING = re.compile(
    "compl|pass|meet|met|satisf|exempt|exclu|required|needed|necessary|limit|threshold|fail|exceed|qualif"
    "|simultan|same time|concurrent|together|controlled|occupational|general|worker|bystander"
)


@dataclass(frozen=True, slots=True)
class Verdict:
    passes: bool
    place: Place


@dataclass(frozen=True, slots=True)
class Statements:
    """`tiers` has the tiers that the text applies to the device; `together`, where it says that radios run at once."""

    tiers: Mapping[Tier, Place]
    verdict: Verdict | None
    together: Place | None


def read_statements(sheet: Sheet) -> Statements:
    tiers: dict[Tier, Place] = {}
    verdict = together = None
    for text, start in _sentences(sheet.text):
        if not together and (found := _TOGETHER.search(text)) and not _HEDGE.search(text):
            together = sheet.place(start + found.start(), start + found.end())
        if (found := _DOES_NOT.search(text) or _COMPLIES.search(text)) and not _CONDITION.search(text):
            verdict = Verdict(found.re is _COMPLIES, sheet.place(start + found.start(), start + found.end()))
        named = [(tier, found) for tier, words in _TIERS.items() if (found := words.search(text))]
        if len(named) == 1 and _applies_tier(text):
            ((tier, found),) = named
            tiers.setdefault(tier, sheet.place(start + found.start(), start + found.end()))
    return Statements(tiers, verdict, together)


def verdict_in(sheet: Sheet, span: Span) -> Verdict | None:
    """What the words just after a record say of it."""
    text = sheet[span][:200].lower()
    found = _FAILS.search(text) or _PASSES.search(text)
    if found is None or len(text[: found.start()].split()) > 2:
        return None
    return Verdict(found.re is _PASSES, sheet.place(span[0] + found.start(), span[0] + found.end()))


def _applies_tier(sentence: str) -> bool:
    """Not a heading of the limits table, or the rule's own definition."""
    return not _QUOTES_THE_RULE.search(sentence) and bool(_APPLIES.search(sentence) or _GIVES_A_LIMIT.search(sentence))


def _sentences(text: str) -> Iterator[tuple[str, int]]:
    for match in _SENTENCE.finditer(text):
        if _WORTH_READING.search(lower := match[0][:1000].lower()):
            yield lower, match.start()
