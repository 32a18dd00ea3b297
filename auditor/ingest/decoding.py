"""Bytes to text, in the encodings that labs' computers save."""

from __future__ import annotations

import codecs

import regex

from auditor.errors import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = ("cp1252", "gb18030", "cp950", "cp932")
# Statistical detectors fail on text that is nearly all ASCII. What little is not, in a report, is these symbols.
_SYMBOL = regex.compile(r"[²³¹×÷±µμπ√≤≥≦≧·§°–—−‘’“”•…～℃Ω㎡㎜㎝\u00a0\u3000\uff01-\uff5e、。]")
_WORD = regex.compile(r"[\p{Han}\p{Hiragana}\u30a0-\u30ff]{2,}|(?<=[a-z])[à-öø-ÿ]|[À-Öà-öø-ÿ](?=[a-z]{2})")
_NOT_ASCII = regex.compile(r"[^\x00-\x7f]")
_CONTROL = regex.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")
_SAMPLE = 200_000


def decode(data: bytes) -> str:
    text = _decode(data)
    sample = text[:_SAMPLE].rstrip("\x00\x1a")
    if len(_CONTROL.findall(sample)) > 0.05 * len(sample) or (text and not sample):
        raise UnreadableError("it is binary data in no format that can be read")
    return text


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    head = data[:4000]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 3:
            return data.decode(encoding, "replace")
    as_utf8 = data.decode("utf-8", "replace")
    damaged = as_utf8.rstrip("\ufffd").count("\ufffd") - data.count("\ufffd".encode())
    if damaged <= 0 or damaged < len(_NOT_ASCII.findall(as_utf8[:_SAMPLE])) / 5:
        return as_utf8
    best = max(_LEGACY, key=lambda encoding: _plausibility(data[:_SAMPLE].decode(encoding, "replace")))
    return data.decode(best, "replace")


def _plausibility(text: str) -> float:
    strange = len(_NOT_ASCII.findall(text))
    likely = len(_SYMBOL.findall(text)) + 0.8 * sum(map(len, _WORD.findall(text)))
    return (likely - 3 * text.count("\ufffd")) / max(strange, 1)
