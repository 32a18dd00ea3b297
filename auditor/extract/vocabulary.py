"""The words and unit spellings of exposure reports, as data. Every pattern ignores letter case."""

from __future__ import annotations

import re
from functools import cache

import regex

from auditor.extract.figures import Tag
from auditor.rf import units
from auditor.rf.units import Unit


def words(pattern: str) -> re.Pattern[str]:
    """A pattern that matches whole words only. `re` compiles it three times as fast as `regex`, and there are many."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.I)


_SQUARE = r"(?: ?\^? ?2(?![.,]?\d)| ?\^ ?\(2\)|\?)?"
_PER_CM2 = (
    rf"(?:\s?(?:/|per)\s{{0,2}}(?:sq(?:uare)?\.? ?)?(?:c ?m|centimet\w{{2,4}}){_SQUARE}(?: squared?)?"
    r"| ?[×.]? ?cm ?\^?-2)"
)
_PER_M2 = rf"(?:\s?(?:/|per)\s{{0,2}}(?:sq(?:uare)?\.? ?)?m(?:et\w{{2,3}})?{_SQUARE}(?: squared?)?| ?[×.]? ?m ?\^?-2)"
_MW, _W, _UW = r"(?:m ?W(?:atts?)?|milli-? ?watts?)", r"W(?:atts?)?", r"(?:uW|micro-?watts?)"

# Where one spelling starts another, the longer stands first.
UNIT_SPELLINGS: tuple[tuple[str, Unit], ...] = (
    (_MW + _PER_CM2, units.MW_CM2),
    (_UW + _PER_CM2, units.UW_CM2),
    (_W + _PER_CM2, units.W_CM2),
    (_MW + _PER_M2, units.MW_M2),
    (_W + _PER_M2, units.W_M2),
    (r"W ?/ ?kg|mW ?/ ?g", units.W_KG),
    (
        r"(?:dBm|mW) ?/ ?\d{0,3} ?[kM]?Hz|dBc|dB ?/ ?\d{0,3} ?(?:m|ft)|dBuA(?:/m)?|V ?[AD]C|mAh?|[kM]bps|ppm|kPa"
        r"|ohms?|Ω|°[CF]?",
        units.FOREIGN,
    ),
    (r"dB ?\(?u ?V(?: ?/ ?m)?\)?", units.DBUV_M),
    (r"mV ?/ ?m", units.MV_M),
    (r"uV ?/ ?m", units.UV_M),
    (r"V(?:olts?)? ?(?:/|per) ?m(?:et\w{2,3})?", units.V_M),
    (r"A ?/ ?m", units.A_M),
    (r"dB ?m(?:W)?", units.DBM),
    (r"dBW", units.DBW),
    (r"dB ?ic?", units.DBI),
    (r"dBd", units.DBD),
    (r"dB", units.DB),
    (_MW, units.MW),
    (_UW, units.UW),
    (r"nW", units.NW),
    (r"kW", units.KW),
    (_W, units.WATT),
    (r"GHz", units.GHZ),
    (r"MHz", units.MHZ),
    (r"kHz", units.KHZ),
    (r"(?:cm|mm|m) ?\^ ?[23]|cm2|m2|Hz|V(?:olts?)?|min(?:ute)?s|km", units.FOREIGN),
    (r"mm|millimet(?:er|re)s?", units.MM),
    (r"cm|centimet(?:er|re)s?", units.CM),
    (r"ms(?:ec)?", units.MILLISECOND),
    (r"sec(?:ond)?s?", units.SECOND),
    (r"m|met(?:er|re)s?", units.METRE),
    (r"inch(?:es)?|in(?=[.)\]]| {2}|$)", units.INCH),
    (r"ft|feet|foot", units.FOOT),
    (r"%|percent", units.PERCENT),
    (r"n[eu]m(?:eric(?:al)?|ber(?=\))|\.)?|line(?:ar|ra|r)|lin\.?|unit-?less|dimensionless|times(?=\))", units.NUMERIC),
)
UNIT = "(?:" + "|".join(spelling for spelling, _ in UNIT_SPELLINGS) + r")(?!\p{L})"
# Compiling UNIT takes a good part of the command's start-up, so patterns that hold it are few, and shared.
AT_MOST_A_UNIT = regex.compile(rf"\W*(?P<unit>{UNIT})?\W*", regex.I)
_UNIT_BY_GROUP = re.compile("|".join(f"({spelling})" for spelling, _ in UNIT_SPELLINGS), re.I)


def is_only_unit(text: str) -> bool:
    found = AT_MOST_A_UNIT.fullmatch(text)
    return bool(found and found["unit"])


@cache
def unit_of(spelling: str) -> Unit:
    match = _UNIT_BY_GROUP.fullmatch(spelling) or _UNIT_BY_GROUP.match(spelling + ")")
    return UNIT_SPELLINGS[(match.lastindex or 1) - 1][1] if match else units.FOREIGN


FREQUENCY = words(r"freq\w*|frq|f ?c?(?= ?[(\[=]|$)|band|channel|ch")
POWER = words(r"power|pwr|output|conducted|tune[- ]?up|p ?(?:t|out|o|max|tx|avg|cond|in)?(?= ?[(\[=:]|$)|target")
EIRP = words(
    r"e\.? ?i\.? ?r\.? ?p\.?|eirp\w{1,4}|erip|(?:isotropic(?:ally)? )?radiated (?:output |rf )?power|p ?[×*x]? ?g"
)
ERP = words(r"e\.?r\.?p\.?|erp(?:max|avg|i)|effective radiated power")
GAIN = words(r"gains?|ant(?:enna)?s?|d\.?g|(?<!\d)(?<!\d[- ])g ?(?:t|ant|max|n|num)?(?= ?[(\[=:]|$)|ag|directivity")
GAIN_NAMED = words(r"gains?|d\.?g|(?<!\d)(?<!\d[- ])g ?(?:t|ant|max|n|num)?(?= ?[(\[=:]|$)")
LOSS = words(r"loss(?:es)?|attenuat\w+|cable|coax|feeder|insertion")
DUTY = words(
    r"duty|d\.?c\.?f?(?= ?[(\[=:]|$)|(?:time[- ]|frame[- ])?averag\w+ (?:factor|correction)"
    r"|(?:division|crest|slot|calculation) factors?|usage factor"
)
TOLERANCE = words(r"toleran\w+|tol\.?|uncertainty|accuracy|variation|tune[- ]?up")
DISTANCE = words(
    r"distances?|dist\.?|separation|radius|range|spacing|away|[rd](?= ?[(\[=:]|$)|[rd] ?(?:min|safe|mpe)|boundary"
)
DENSITY = words(r"densit\w+|p\.?d\.?|s(?:eq)?(?= ?[(\[=:@]| at |$)|mpe|exposure")
DENSITY_NAMED = words(r"densit\w+|p\.?d\.?|s(?:eq)?(?= ?[(\[=:@]| at |$)")
FIELD = words(r"field|[eh](?= ?[(\[=:]|$)|e ?max|strength")
LIMIT = words(
    r"limit\w*|lmt|[seh] ?_?(?:lim|limit)|allow(?!ing|ance)\w+|permitted|reference levels?|requirements?(?= ?[(\[]|$)"
    r"|spec(?:ification)?|criteri\w+|f ?(?:\(MHz\))?\s?/\s?\d+"
)
THRESHOLD = words(
    r"threshold\w*|limit\w*|exempt\w*|exclusion|caps?|(?:p|erp) ?_?th|th(?= ?\()|erp ?20 ?(?:cm)?|allow(?!ing|ance)\w+"
    r"|permitted|60 ?/ ?f"
)
RATIO = words(
    r"ratios?|fraction|percent(?:age)?|% ?of|(?:s|pd|density|mpe|result|value|erp|power"
    r"|p)\w? ?\)? ?/ ?\(?(?:\w+ )?(?:s ?_?)?(?:limit|lim|lmt|mpe|pth|threshold|l\b)\w*|quotient|contribution"
    r"|of (?:the )?(?:\w+ )?limit"
)
SUM = words(r"sum(?:med|mation)?|total|Σ\w*|∑\w*|combined|aggregate|simultaneous\w*|co-?locat\w+|cumulative|ter")
MARGIN = words(r"margins?|headroom")
RESULT = words(r"results?|value|calc\w*\.?|computed|evaluation|exclusion|thresholds?|sar")
MAX_GAIN = words(
    r"allow(?!ing|ance)\w+|permissible|permitted|(?:gain|dBi\W{0,2}) (?:limit|to (?:meet|comply))"
    r"|to (?:meet|comply)|meeting"
    r"|complying|that (?:meets|complies|can be used)|(?:by|based on|from|for) mpe|mpe gain"
)
SAFE = words(
    r"safe(?:ty)?|mpe|complian\w+|keep[- ]?out|boundary|hazard|limit|required|[rd] ?_?(?:safe|mpe|min)|min(?:imum|\.)?"
)
CHAINS = words(
    r"(?:number|no\.?|#) of (?:tx |transmit\w* )?(?:antennas|chains|ports|transmitters|outputs)|n ?_?(?:ant|tx)"
)
REFLECTION = words(r"reflect\w+")
TEST_DISTANCE = words(r"measur\w+|field strength|dBuV/m")
NOT_A_DISTANCE = words(
    r"wave ?length|λ|lambda|length|height|high|tall|diameter|dimensions?|size|aperture|width|long|cable|feed ?line"
    r"|ceiling"
    r"|grid|d[xyz]|circumference|nearest|resolution"
)
OTHER_CLEARANCE = words(
    r"compass|pacemakers?|blasting|between (?:the )?(?:two )?antennas|(?:antenna|ant\.?)[- ]to[- ]antenna"
)
NOT_A_POWER = words(
    r"supply|adapt[eo]r|consumption|battery|mains|sensitivity|spurious|psd|spectral|charg\w+|noise|input rating"
    r"|dissipation|uncertainty|drift"
)
TRANSMITS = words(r"transmit(?:s|ting)|radiates|(?:conducted|rf|transmit) (?:output )?power")
NOT_A_FREQUENCY = words(
    r"bandwidth|spacing|separation|bw|crystal|oscillator|clock|step|deviation|[rv]bw|cpu|processor|rate"
)
COUNTER = words(
    r"ch(?:an(?:nel)?)?\.?|no\.?|item|index|#|mode|band|port|chain|slots?|rate|version|modulation|type|bw|bandwidth"
    r"|ant(?:enna)?\.?|test|config\w*|technology|temp\w*|voltage|notes?|remarks?|verdict"
)
# An integer after one of these names something.
NAMING = words(
    r"band|ch(?:annel)?\.?|ant(?:enna)?\.?|chain|mode|port|table|class|cat|b|n|tx|u?-?nii|gsm|wcdma|umts|cdma|lte"
    r"|pcs|dcs|e?gprs|edge|bc|ht|vht|he|radio|module|wi-?fi|bluetooth|bt|ble|page|of|note|figure|sections?|parts?"
    r"|clause|issue"
    r"|mcs|slot|fdd|tdd|case|config"
)
NAMED_AFTER = words(r"slots?|tx|ts|up|uplinks?|band|x|mbps|qam|g|m")
COMPARISON = regex.compile(
    r"(?:[<≤>≥]=?|(?<!\p{L})(?:below|under|above|over|beyond|within|exceed\w*|than|up to|at most"
    r"|or equal to)(?: the| an?)?)[\s(]*$",
    regex.I,
)
PASSES = words(r"pass(?:ed|es)?|compl(?:ies|iant|y|ied|iance)|compiles|ok|exempt(?:ed)?|excluded|meets?|conforms?")
FAILS = words(r"fail(?:ed|s)?|(?:not|non)[- ]?(?:compl\w+|exempt\w*|excluded|pass\w*)|exceed(?:s|ed)")
STRUCK = regex.compile(r"-{1,5}|/|\\|n/?\.?a\.?|none|\*", regex.I)

TAG_WORDS: dict[Tag, re.Pattern[str]] = {
    Tag.MAXIMUM: words(r"max(?:imu[mn])?|highest|worst|upper"),
    Tag.MINIMUM: words(r"min(?:imum)?|lowest"),
    Tag.TUNE_UP: words(r"tune[- ]?up|turn[- ]?up|tuned|toleran\w+"),
    Tag.TARGET: words(r"target|nominal|rated|typical"),
    Tag.MEASURED: words(r"measur(?:ed|ement)|meas|reading|tested"),
    Tag.PEAK: words(r"peak|pk|burst|pep"),
    Tag.AVERAGE: words(
        r"averag\w+|avg|av|mean|duty|source[- ]+based|frame|corrected|adjusted|effective(?! radiated| isotropic)"
    ),
    Tag.TOTAL: words(r"total|combined|sum|aggregate|directional|dg|mimo|array|composite|beam-?forming|correlated"),
    Tag.NET: words(
        r"net|minus|less cable|after|(?:at|to|into) (?:the )?antenna|delivered|adjusted"
        r"|effective(?! radiated| isotropic)"
    ),
    Tag.CALCULATED: words(
        r"calc\w*|computed|predicted|estimated|result\w*|comes (?:to|out)|gives|yields|works out|solving|where"
        r"|at which|reache[sd]"
    ),
    Tag.GENERAL: words(r"un-?controlled|general|public|(?:non-|not )occupational|bystanders?"),
    Tag.OCCUPATIONAL: words(r"(?<!un-)(?<!non-|not )(?:controlled|occupational)|(?<!occupational )workers?"),
    Tag.FCC: words(r"fcc|usa?|cfr|1\.1310"),
    Tag.ISED: words(r"ic|isedc?|rss|canad\w+|safety code"),
    Tag.EU: words(r"eu|ce|icnirp|europe\w*|en ?\d{5}|as/nzs|arpansa|austral\w+"),
    Tag.EXTREMITY: words(r"10[- ]?g|extremit\w+|limbs?|hands?|wrist"),
    Tag.NEAR_FIELD: words(r"near[- ]?field|surface|transition|reflector|off[- ]axis|s ?_?nf|feed"),
    Tag.AT_20_CM: words(r"erp ?_?20 ?(?:cm)?"),
    Tag.EXAMPLE: words(r"example|e\.g\."),
}

# Words that misspelt headers are corrected to.
HEADER_WORDS = (
    "frequency", "power", "density", "limit", "distance", "separation", "antenna", "gain", "numeric", "linear", "ratio",
    "radio", "tolerance", "threshold", "result", "output", "conducted", "average", "maximum", "margin", "strength",
)  # fmt: skip
HEAD_NOUN = words(
    r"freq\w*\.?|frq\.?|power|pwr|e\.?i?\.?r\.?p\.?|gain|dg|densit\w+|pd|distance|separation|limits?|ratios?|duty"
    r"|loss|tolerance|"
    r"thresholds?|margin|results?|verdict|mode|channel|ch\.?|band|modulation|field|value|[pgrds](?= ?[(\[])"
    r"|(?<![(/])(?-i:S)(?![/)])"
    r"|pth|mpe|sum"
)
HEADER_FILLER = words(
    r"max(?:imum)?|min(?:imum)?|ant(?:enna)?|output|conducted|tune|up|peak|average\w*|avg|test|evaluation|calc\w*"
    r"|sar|exclusion|"
    r"cycle|factor|cable|range|operating|target|safe(?:ty)?|fcc|ic|ised|total|at|of|to|type|strength|measured|rf|tx"
    r"|no|exposure|time|"
    r"source|based|directional|pass|fail|log|general|population|(?:un)?controlled|occupational|exemption|technology"
    r"|transmit\w*|g"
)
