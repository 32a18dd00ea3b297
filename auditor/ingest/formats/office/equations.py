"""Word's equations, written on one line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

import regex

from auditor.ingest.formats.office.package import Element, attribute, is_on, name_of

TextOf = Callable[[Element], str]
_FORMS = {
    "f": "(({num})/({den}))",
    "sSup": "{e}^({sup})",
    "sSub": "{e}{sub}",
    "sSubSup": "{e}{sub}^({sup})",
    "sPre": "{e}",
    "limLow": "{e}{lim}",
}
STRUCTURES = {*_FORMS, "d", "rad", "func", "nary", "eqArr", "m", "oMathPara", "phant"}
_BRACKETED = regex.compile(r"\((?:[^()]++|(?R))*+\)")
_PLAIN_EXPONENT = regex.compile(r"\^\((2)\)$")


def linear(element: Element, text_of: TextOf) -> str:
    name = name_of(element)
    if name in ("eqArr", "oMathPara"):  # an ampersand only aligns the rows
        rows = (text_of(row).replace("&", "") for row in element.iterchildren("{*}e", "{*}oMath"))
        return "\n".join(rows).replace("\n=", " =")
    if name == "m":
        return "\n".join("    ".join(map(text_of, row.iterfind("{*}e"))) for row in element.iterfind("{*}mr"))
    if name == "d":
        return _delimited(element, text_of)
    parts = defaultdict(str, {name_of(part): text_of(part) for part in element})
    if name == "rad":
        return f"√({parts['e']})" if parts["deg"].strip() in ("", "2") else f"({parts['e']})^(1/{parts['deg']})"
    if name == "func":
        return parts["fName"] + (parts["e"] if _BRACKETED.fullmatch(parts["e"]) else f"({parts['e']})")
    if name == "nary":
        return f"{(attribute(element.find('{*}naryPr/{*}chr'), 'val') or '∫').replace('∑', 'Σ')} {parts['e']}"
    if name == "phant":
        shown = element.find("{*}phantPr/{*}show")
        return parts["e"] if shown is None or is_on(shown) else ""
    return _PLAIN_EXPONENT.sub(r"^\1", _FORMS[name].format_map(parts))


def _delimited(element: Element, text_of: TextOf) -> str:
    inside = ", ".join(map(text_of, element.iterfind("{*}e")))
    opener, closer = (attribute(element.find(f"{{*}}dPr/{{*}}{side}Chr"), "val") for side in ("beg", "end"))
    if "" in (opener, closer) or "\n" in inside:  # a brace that gathers the rows of an array
        return inside
    return f"|{inside}|" if opener == "|" else f"({inside})"
