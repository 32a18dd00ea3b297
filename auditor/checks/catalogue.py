"""Every finding code and cause, with what it means. `mpe-audit explain` and docs/findings.md come from here."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Entry:
    severity: str
    meaning: str
    rule: str
    fix: str


CODES = {
    "verdict-mismatch": Entry(
        "error",
        "The report's conclusion does not follow: it says pass, and the right density, sum of ratios, SAR value or "
        "exemption test fails at the declared distance; or the reverse.",
        "47 CFR 1.1310(e), 1.1307(b)(3) and KDB 447498, or the rule that the report cites.",
        "Raise the separation, lower the power or gain, or evaluate by measurement; then correct the conclusion.",
    ),
    "limit-exceeded": Entry(
        "error or note",
        "The right density, sum of ratios, SAR value or exemption test fails at the declared distance, and the "
        "report does not claim that it passes. A region of a dish that the study itself calls a hazard is a note.",
        "47 CFR 1.1310(e), 1.1307(b)(3) and KDB 447498, or the rule that the report cites.",
        "Raise the separation, lower the power or gain, or evaluate by measurement.",
    ),
    "result-mismatch": Entry(
        "error",
        "A density, safe distance, field strength, SAR value, ratio or largest gain does not follow from its "
        "printed inputs.",
        "S = PG/(4πR²) and its rearrangements (OET Bulletin 65); (P/d)·√f (KDB 447498 D01).",
        "Correct the figure, and carry the new value into the ratios and the conclusion.",
    ),
    "conversion-mismatch": Entry(
        "error",
        "A power, gain, EIRP or ERP does not follow from the figures printed before it.",
        "mW = 10^(dBm/10); numeric gain = 10^(dBi/10); EIRP = P·G = 1.64 × ERP; dBi = dBd + 2.15.",
        "Correct the figure and everything computed from it.",
    ),
    "limit-mismatch": Entry(
        "error, warning or note",
        "A printed limit or threshold is not the rule's. Too lax is an error (a warning where our copy of the rule "
        "is not checked against its text); stricter is a note.",
        "47 CFR 1.1310(e) Table 1, RSS-102 or ICNIRP. For a band, the limit at its strictest edge applies.",
        "Use the rule's limit at that frequency; for a band, at the edge where it is lowest.",
    ),
    "impossible-input": Entry(
        "error",
        "An input cannot be: a distance of zero or less, a number too large to compute with, or a power beyond any "
        "transmitter.",
        "The far-field formula needs a positive distance and a finite power and gain.",
        "Correct the figure or its unit.",
    ),
    "unconfirmed-mismatch": Entry(
        "warning",
        "A figure differs from our sum, but nothing proves that we read the report as its author meant it. The "
        "message gives both values, what was assumed, and what to look at.",
        "An error needs a witness and no alibi. Anything less is a doubt, and the report is incomplete.",
        "Look at the place. If the reading is right, so is our value; if not, print the factor that is missing.",
    ),
    "input-conflict": Entry(
        "warning",
        "The report gives two values for one thing: a power, a gain or a distance that is printed twice, a term of a "
        "sum and the ratio that it quotes, or the worst case in the conclusion and in the table.",
        "The calculation must use the device's highest power and gain, and the separation that it declares.",
        "Find out which is right, and use it throughout.",
    ),
    "rule-out-of-range": Entry(
        "warning",
        "An exclusion or exemption is used at a frequency or a distance for which it does not hold. The message names "
        "the rule that does apply, with its result; if that fails or cannot be worked out, the report is not clean.",
        "KDB 447498 D01 section 4.3.1; 47 CFR 1.1307(b)(3)(i)(B) and (C); RSS-102 on each side of 20 cm.",
        "Evaluate the device under the rule that the message names.",
    ),
    "band-conflict": Entry(
        "warning",
        "A row's frequency lies outside the cellular band that the row names.",
        "The uplink and downlink of each band are those of 3GPP TS 36.101.",
        "Correct the frequency or the band, and then the limit.",
    ),
    "input-not-stated": Entry(
        "warning",
        "No distance is printed, but three or more different rows all imply the same round one. They were verified "
        "with it.",
        "An evaluation holds only for the separation that it declares.",
        "Print the distance.",
    ),
    "power-below-measured": Entry(
        "warning",
        "The power used or declared as the maximum is under the report's own measured or tune-up maximum.",
        "KDB 447498: exposure is evaluated at the maximum power, tune-up tolerance included.",
        "Compute with the highest power, or correct the tune-up figures.",
    ),
    "separation-below-20cm": Entry(
        "warning",
        "Compliance rests on MPE closer than 20 cm, at 6 GHz or below. A computed safe distance under 20 cm is not "
        "this.",
        "47 CFR 2.1091 and 2.1093: closer than 20 cm a device is portable, and needs SAR or an exclusion from it.",
        "Declare 20 cm or more, or evaluate the device as portable.",
    ),
    "tier-conflict": Entry(
        "warning",
        "The text names one tier (general or occupational), and the limit is the other's.",
        "47 CFR 1.1310(e): occupational limits apply only to people who know of their exposure and can control it.",
        "Use the limit of the tier that applies, and name that tier.",
    ),
    "simultaneous-not-summed": Entry(
        "warning",
        "The report says that radios run together, and sums nothing, or leaves the worst of them out of its sum.",
        "KDB 447498 and 47 CFR 1.1307(b)(3)(ii): the sum of each radio's share of its limit must be at most 1.",
        "Add the worst ratio of each radio that can transmit at the same time.",
    ),
    "formula-misprint": Entry(
        "warning or note",
        "A printed formula is not equivalent to a canonical one. A root or a square that a file's conversion may "
        "have lost is a note.",
        "OET Bulletin 65, equations 1 to 5.",
        "Correct the formula in the template.",
    ),
    "unit-misprint": Entry(
        "warning",
        "The figures are right under another unit than the printed one, such as mW/cm² for mW/m².",
        "1 mW/cm² = 10 W/m² = 1000 µW/cm².",
        "Correct the unit.",
    ),
    "columns-swapped": Entry(
        "warning",
        "The figures of a table are right with two headers exchanged.",
        "Each figure must stand under its own header.",
        "Exchange the headers.",
    ),
    "pi-mixed": Entry(
        "warning",
        "The report prints two approximations of π that differ by over 0.02%, open or folded into a constant.",
        "0.282 implies π = 3.1437, 0.0795 implies 3.1447, and 30/377 implies 3.1417.",
        "Use one value of π throughout, best the spreadsheet's own.",
    ),
    "ocr-mismatch": Entry(
        "warning",
        "A figure read by OCR does not fit, but one misread digit or lost point would explain it.",
        "No error is raised on a guess.",
        "Look at the page, or audit the original file.",
    ),
    "page-unread": Entry(
        "warning",
        "A page, a picture of a table, an equation or figures that may hold results were not read, so the report is "
        "not called clean.",
        "A report is clean only when every result in it was recomputed.",
        "Do what the message says, or look at that place yourself.",
    ),
    "content-skipped": Entry(
        "note",
        "A part of the file was not audited and cannot change the result: figures that no viewer shows (hidden, "
        "struck out or off the page), or a picture of the limits.",
        "What a person sees is what was filed.",
        "Nothing, unless that part was meant to count.",
    ),
    "pi-implied": Entry(
        "note or warning",
        "No π is printed, but the results have enough digits to show that an approximation was used; a warning "
        "where rows used different ones.",
        "It is claimed only where true π cannot fit.",
        "Use the spreadsheet's own π.",
    ),
    "pi-approximation": Entry(
        "note",
        "The report prints an approximation of π, open (3.14, 22/7) or folded into a constant (0.282, 12.56, 30/377).",
        "π = 3.14 overstates a density by 0.05%.",
        "Nothing, unless a result is at the limit.",
    ),
    "limit-table-misprint": Entry(
        "note",
        "The report's copy of the limits table differs from the rule.",
        "47 CFR 1.1310(e), Table 1.",
        "Correct the table in the template.",
    ),
    "coarse-precision": Entry(
        "note",
        "Rounding hides over a fifth of a result, such as 0.01 for 0.0074.",
        "A reviewer cannot confirm a result from one significant digit.",
        "Print at least two significant digits.",
    ),
    "unreadable": Entry(
        "error",
        "The file cannot be read, or is over a limit. The message gives the cause.",
        "docs/usage.md lists the formats and the limits.",
        "Do what the message says.",
    ),
}

CAUSES = {
    "copied-value": "The value is another row's or section's result.",
    "dbi-as-numeric": "The gain in dBi was used as a numeric gain.",
    "numeric-as-dbi": "The numeric gain was used as a gain in dBi.",
    "dbm-as-mw": "The power in dBm was used as mW.",
    "gain-omitted": "The antenna gain was left out.",
    "gain-doubled": "The antenna gain was applied twice.",
    "distance-not-squared": "The distance was not squared.",
    "four-omitted": "The 4 of 4π was left out.",
    "pi-omitted": "The π of 4π was left out.",
    "four-pi-omitted": "4π was left out.",
    "other-distance": "Another distance was used.",
    "unit-confusion": "The value is in W/m² and printed as mW/cm², or the reverse.",
    "decimal-slip": "The decimal point slipped.",
    "swapped-digits": "Two digits are swapped.",
    "digit-dropped": "A digit was dropped.",
    "digit-doubled": "A digit was doubled.",
    "neighbour-input": "An input was taken from the row above or below.",
    "erp-for-eirp": "ERP was used for EIRP, or the reverse.",
    "20-log": "Decibels were converted with 20 log in place of 10 log.",
    "tolerance-omitted": "The tune-up tolerance was left out.",
    "duty-omitted": "The duty cycle was left out.",
    "loss-omitted": "The cable loss was left out.",
}
