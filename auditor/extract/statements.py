"""What a report says in words: the rules that it cites, its conclusion, and the factors that it mentions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.context import Context
from auditor.extract.figures import Tag, Verdict
from auditor.extract.roles import tags_of
from auditor.ingest.document import Line
from auditor.place import Place
from auditor.rf.limits import Tier


class Topic(StrEnum):
    FCC = auto()
    ISED = auto()
    ISED_4 = auto()
    ISED_5 = auto()
    ISED_6 = auto()
    EU = auto()
    SAR_EXCLUSION = auto()
    SIXTY_OVER_F = auto()
    SAR_BASED = auto()
    MPE_BASED = auto()
    EXEMPTION = auto()
    LOW_POWER = auto()
    DUTY = auto()
    SLOTS = auto()
    REFLECTION = auto()
    CHAINS = auto()
    LOSS = auto()
    TOLERANCE = auto()
    DISH = auto()
    GAIN_CAP = auto()
    ABOVE_1500_MHZ = auto()
    SAR_TESTED = auto()
    EXTREMITY = auto()
    ONE_GRAM = auto()
    TEN_GRAM = auto()


_RSS = r"(?:RSS|safety code)[^\n]{0,30}?"
TOPIC_WORDS = {
    Topic.FCC: v.words(r"fcc|cfr|1\.1310|2\.109[13]|oet|kdb"),
    Topic.ISED: v.words(r"rss[- ]?102|ised|industry canada|safety code|health canada|ic (?:limit|rules?)"),
    Topic.ISED_4: v.words(rf"{_RSS}issue:? ?[1-4]|issue [1-4] of rss"),
    Topic.ISED_5: v.words(rf"{_RSS}issue:? ?5|issue 5 of rss"),
    Topic.ISED_6: v.words(rf"{_RSS}issue:? ?6|issue 6 of rss"),
    Topic.EU: v.words(r"en ?(?:iec ?)?(?:62311|62479|50385|50665|50663|62232)|icnirp|1999/519|arpansa|as/nzs"),
    Topic.SAR_EXCLUSION: v.words(
        r"sar\s+(?:test\s+)?exclusion|exclusion\s+threshold|1-?\s?g\s+sar|10-?\s?g\s+extremity|447498\s+D01|√ ?\(?f"
    ),
    Topic.SIXTY_OVER_F: v.words(r"60 ?/ ?f|60 ?/ ?[0-5]\.\d+"),
    Topic.SAR_BASED: v.words(r"sar[- ]based|p ?_?th|erp ?_?20|\(i\) ?\(B\)"),
    Topic.MPE_BASED: v.words(
        r"mpe[- ]based|threshold\s+erp|erp\s?(?:threshold|th)|\(i\) ?\(C\)|19\.2 ?[×*x]? ?R|0\.0128"
    ),
    Topic.EXEMPTION: v.words(r"1\.1307 ?\(b\) ?\(3\)|447498\s+D04"),
    Topic.LOW_POWER: v.words(r"62479|50663|low[- ]power exclusion"),
    Topic.DUTY: v.words(r"(?:push|press)[- ]to[- ]talk|ptt|duty|half[- ]duplex|two[- ]way radio"),
    Topic.SLOTS: v.words(r"gsm\d*|e?gprs\d*|edge|tdma|(?:time ?)?slots?"),
    Topic.REFLECTION: v.words(r"reflect(?:ions?|ed|ive)|2\.56"),
    Topic.CHAINS: v.words(
        r"mimo|chains?|beam-?forming|[234] ?tx|[234]x[234]|directional gain|(?:two|three|four|both) antennas"
    ),
    Topic.LOSS: v.words(r"(?:cable|line|feeder|coax\w*|insertion) loss"),
    Topic.TOLERANCE: v.words(r"tolerance|tune[- ]?up"),
    Topic.DISH: v.words(r"near[- ]field|parabolic|reflector|aperture|dish"),
    Topic.GAIN_CAP: v.words(r"e\.?i?\.?r\.?p\.?\)?\s+(?:power )?(?:limit|cap)\w*|22\.913|24\.232|27\.50"),
    Topic.ABOVE_1500_MHZ: v.words(r"bluetooth|ble|wi-?fi|wlan|802\.11\w*|zigbee|u-?nii|(?:2\.4|5\.[1-8]) ?G(?:Hz)?"),
    Topic.EXTREMITY: v.words(
        r"hand-?held|wrist|finger|limb-? ?worn|extremity (?:only|use|exposure|device)|\d ?< ?7\.5"
    ),
    Topic.ONE_GRAM: v.words(r"1[- ]?g(?:ram)?"),
    Topic.TEN_GRAM: v.words(r"10[- ]?g(?:ram)?|extremit\w+|limbs?|hands?"),
    Topic.SAR_TESTED: v.words(r"sar (?:test )?report|measured sar"),
}
_RADIOS = {
    "Bluetooth": v.words(r"bluetooth|bt|ble|edr|gfsk|\dDPSK"),
    "Wi-Fi": v.words(r"wi-?fi|wlan|802\.11\w*|u-?nii"),
    "cellular": v.words(r"lte|gsm|e?gprs|w?cdma|umts|nr|wwan|nb-?iot|cellular"),
    "Zigbee": v.words(r"zigbee|thread|802\.15\.4"),
    "LoRa": v.words(r"lora\w*"),
}
_SENTENCE = regex.compile(r"(?:[^.\n]|\.(?=\S)|\n(?! *\n)){1,500}+")
_TOGETHER = v.words(
    r"(?:transmit\w*|operat\w+|work\w*|run\w*|active)\s+(?:\w+\s+){0,2}(?:simultaneous(?:ly)?"
    r"|at\s+the\s+same\s+time|concurrently|together)|simultaneous(?:ly)?\s+transmi\w+"
    r"(?:\s+is\s+(?:supported|possible)|\s*:\s*yes)|supports?\s+simultaneous|can\s+simultaneously"
)
_HEDGE = v.words(
    r"not?|never|cannot|can't|\w+n't|unable|if|when|where|must|shall|should|unless|except|only one|neither|without"
    r"|multiple|all simultaneous\w*|sum"
)
_COMPLIES = v.words(
    r"compl(?:ies|iant|ied|y)|pass(?:es|ed)?|meets?|met|satisfie[sd]|(?:is|are)\s+(?:\w+\s+)?(?:exempt\w*|excluded)"
    r"|(?:not|no)\s+(?:\w+\s+){0,4}(?:required|needed|necessary)|no\s+non-?compliance"
    r"|(?:below|within|under|less\s+than)\s+the\s+(?:\S+\s+){0,4}(?:limit|threshold)s?"
)
_DOES_NOT = v.words(
    r"(?:does|do|is|are)\s+not\s+(?:comply|meet|compliant|exempt\w*|excluded|qualify)|fails?|failed"
    r"|(?<!not\s)exceeds\s+the|sar\s+(?:test\w*|evaluation"
    r"|measurement)\s+is\s+(?:therefore\s+)?required(?!\s+(?:if|when))"
)
_WAIVABLE = frozenset({Topic.DUTY, Topic.SLOTS, Topic.REFLECTION})
_WAIVED = v.words(
    r"no (?:credit|allowance|correction|reduction)|not (?:\w+ )?(?:taken|considered|applied|included)"
    r"|ignored|disregarded|neglected|without (?:any |ground )?(?:reflections?|duty)"
)
_CONDITION = v.words(r"if|when|unless|shall|must|should|provided|in order")
_APPLIES = v.words(
    r"appl(?:y|ies|ied)|used?|evaluated|classified|intended|device|eut|product|equipment|category|environment ?:"
)


@dataclass(frozen=True, slots=True)
class Statements:
    """`tiers` has the tiers that the text applies to the device; `together`, where it says that radios run at once."""

    topics: frozenset[Topic]
    tiers: Mapping[Tier, Place]
    verdict: Verdict | None
    together: Place | None


def topics_of(text: str) -> frozenset[Topic]:
    """A factor that the report says it leaves out is no topic of it."""
    topics = {topic for topic, pattern in TOPIC_WORDS.items() if pattern.search(text)}
    if topics & _WAIVABLE:
        for sentence, _ in _sentences(text):
            if _WAIVED.search(sentence):
                topics -= {topic for topic in _WAIVABLE if TOPIC_WORDS[topic].search(sentence)}
    return frozenset(topics)


def read_statements(stream: Line, topics: frozenset[Topic], context: Context) -> Statements:
    tiers: dict[Tier, Place] = {}
    verdict = together = None
    for text, start in _sentences(stream.text):
        if (found := _TOGETHER.search(text)) and not _HEDGE.search(text):
            together = together or context.source.place(stream, start + found.start(), start + found.end())
        if (found := _DOES_NOT.search(text) or _COMPLIES.search(text)) and not _CONDITION.search(text):
            verdict = Verdict(
                found.re is _COMPLIES, context.source.place(stream, start + found.start(), start + found.end())
            )
        for tag, tier in ((Tag.GENERAL, Tier.GENERAL), (Tag.OCCUPATIONAL, Tier.OCCUPATIONAL)):
            found = v.TAG_WORDS[tag].search(
                regex.sub(r"general\s+(?!pop|pub)", lambda other: " " * len(other[0]), text, flags=regex.I)
            )
            if found and _applies_tier(text):
                tiers.setdefault(tier, context.source.place(stream, start + found.start(), start + found.end()))
    return Statements(topics, tiers, verdict, together)


def _applies_tier(sentence: str) -> bool:
    """Not a heading of the limits table, the rule's own definition, or a list of options."""
    quotes_rule = patterns.search(
        r"situations|\([AB]\)|^\W*(?:table \d\W*)?limits for|is not exposed|kept|employment", sentence, regex.I
    )
    both = {Tag.GENERAL, Tag.OCCUPATIONAL} <= tags_of(sentence)
    return (
        not quotes_rule
        and not both
        and bool(_APPLIES.search(sentence) or patterns.search(r"limit[^.]{0,80}\d", sentence, regex.I))
    )


def _sentences(text: str) -> Iterator[tuple[str, int]]:
    return ((match[0], match.start()) for match in _SENTENCE.finditer(text))


def radio_of(label: str) -> str:
    """The technology that a label names, if any."""
    return next((name for name, pattern in _RADIOS.items() if pattern.search(label)), "")
