"""What a report prints to identify itself."""

from __future__ import annotations

import regex

from auditor.report import Identity

_GAP = r"(?:\s*[:#]\s*|[ .]{2,}:? *)"
FCC_ID = regex.compile(
    r"(?i:FCC[ -]?ID(?:entifier)?\.?(?: ?(?:no|number)\.?)?)[\s:#.]{1,40}((?=[\w-]*[A-Z])[A-Z0-9][A-Z0-9-]{3,18})\b"
)
_OTHER_PRODUCT = regex.compile(r"\b(?:contains|refer to)[\w ]{0,24}? FCC[ -]?ID", regex.I)
_MODEL = regex.compile(
    rf"\bmodel(?:\(s\)|/type reference| (?:name|number|no\.?))?{_GAP}(\w[\w./+-]*(?: [\w./+-]+){{0,2}}?)(?= {{2}}"
    r"|[,;]| \w+ ?:| *$)",
    regex.I | regex.M,
)
_REPORT = regex.compile(
    rf"\b(?:report|reference) ?(?:no\.?|number|#|id){_GAP}?\s?((?=[\w./-]*\d)\w[\w./-]{{2,40}})", regex.I
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = regex.compile(
    rf"\b(?:date|issued)[\w ]{{0,14}}?[\s:.]{{1,40}}({_MONTH} ?\d{{1,2}},? ?\d{{4}}|\d{{1,2}} {_MONTH},? \d{{4}}"
    rf"|\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{4}})",
    regex.I,
)


def read_identity(text: str) -> Identity:
    text = _OTHER_PRODUCT.sub("", text[:200_000])
    found = (pattern.search(text) for pattern in (FCC_ID, _MODEL, _REPORT, _DATE))
    return Identity(*(match[1] if match else None for match in found))
