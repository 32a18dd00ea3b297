"""How an HTML element is shown, from its tag, its own style, and the page's rules that name it directly."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Flag, auto

import regex

_SHEET = regex.compile(r"<style\b(?![^>]{0,200}print)[^>]{0,200}>(.*?)(?:</style|\Z)", regex.I | regex.S)
_NOT_A_RULE = regex.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->|@[^{;]*+(?:;|(\{(?:[^{}]++|(?1))*+\}?))", regex.S)
_SIMPLE_SELECTOR = regex.compile(r"[\w-]*(?:[.#][\w-]+)?")


class Showing(Flag):
    PLAIN = 0
    ABSENT = auto()  # it takes no room
    INVISIBLE = auto()
    STRUCK = auto()
    RAISED = auto()


_BY_TAG = {"s": Showing.STRUCK, "strike": Showing.STRUCK, "del": Showing.STRUCK, "sup": Showing.RAISED}
_BY_DECLARATION = (
    ("display", "none", Showing.ABSENT),
    ("visibility", "hidden", Showing.INVISIBLE),
    ("visibility", "collapse", Showing.INVISIBLE),
    ("text-decoration", "line-through", Showing.STRUCK),
    ("text-decoration-line", "line-through", Showing.STRUCK),
    ("vertical-align", "super", Showing.RAISED),
)


class StyleSheet:
    def __init__(self, markup: str) -> None:
        self._rules: dict[str, dict[str, str]] = {}
        for sheet in _SHEET.findall(markup):
            for rule in _NOT_A_RULE.sub("", sheet).split("}"):
                selectors, _, body = rule.partition("{")
                for selector in filter(_SIMPLE_SELECTOR.fullmatch, map(str.strip, selectors.split(","))):
                    self._rules.setdefault(selector, {}).update(_declarations(body))

    def showing_of(self, tag: str, attributes: Mapping[str, str | None]) -> Showing:
        names = [*(f".{name}" for name in (attributes.get("class") or "").split()), f"#{attributes.get('id')}"]
        style = {"display": "none"} if "hidden" in attributes else {}
        for selector in (tag, *(prefix + name for name in names for prefix in ("", tag))):
            style |= self._rules.get(selector, {})
        style |= _declarations(attributes.get("style") or "")
        showing = _BY_TAG.get(tag, Showing.PLAIN)
        for name, value, effect in _BY_DECLARATION if style else ():
            showing |= effect if value in style.get(name, "") else Showing.PLAIN
        return showing


def _declarations(body: str) -> dict[str, str]:
    return {
        name.strip(): value for name, _, value in (part.partition(":") for part in body.lower().split(";")) if value
    }
