"""Call a PDFium function for many characters or objects at once: a Python loop would cost more than PDFium does."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import cycle, islice, repeat, starmap
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import DTypeLike, NDArray

Argument = int | Sequence[int]  # the same for every call, or one for each
_WORD = 4  # bytes
# PDFium writes here, under its lock, through pointers that are made once: making one costs a third of a call.
_SCRATCH = np.zeros(2048 * _WORD, np.uint8)
_POINTERS = [ctypes.c_void_p.from_param(_SCRATCH.ctypes.data + offset) for offset in range(0, len(_SCRATCH), _WORD)]


def address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


def returned(name: str, *arguments: Argument) -> NDArray[Any]:
    """What each call returns. Handles go in and come out as addresses."""
    return np.fromiter(_calls(name, arguments), float if getattr(raw, name).restype is ctypes.c_double else np.int64)


def written(name: str, kind: DTypeLike, width: int, *arguments: Argument) -> NDArray[Any]:
    """A row for each call, of what it writes through its last arguments: one structure, or a pointer for each field."""
    count = next(len(argument) for argument in arguments if not isinstance(argument, int))
    rows = np.zeros((count, width), kind)
    scratch = np.ndarray((len(_SCRATCH) // (width * rows.itemsize), width), kind, _SCRATCH)
    words, used = rows.itemsize // _WORD, min(count, len(scratch)) * width
    fields = range(len(getattr(raw, name).argtypes) - len(arguments))
    calls = _calls(name, arguments, [cycle(_POINTERS[at * words : used * words : width * words]) for at in fields])
    for start in range(0, count, len(scratch)):
        part = rows[start : start + len(scratch)]
        scratch[: len(part)] = 0  # a call that fails writes nothing
        list(islice(calls, len(part)))
        part[:] = scratch[: len(part)]
    return rows


def _calls(name: str, arguments: Sequence[Argument], pointers: Sequence[Iterable[Any]] = ()) -> Iterator[Any]:
    function, converters = _unchecked(name, bool(pointers))
    columns = [
        repeat(convert(argument))
        if isinstance(argument, int)
        else argument
        if convert is int
        else map(convert, argument)
        for convert, argument in zip(converters[: len(converters) - len(pointers)], arguments, strict=True)
    ]
    return starmap(function, zip(*columns, *pointers, strict=False))  # unlike map, zip reuses its tuple of arguments


@cache
def _unchecked(name: str, drop_result: bool) -> tuple[Any, list[Callable[[int], Any]]]:
    """The function, and a converter for each argument.

    It declares no arguments and keeps the interpreter's lock: checking them, or giving up the lock and winning it back,
    would take longer than the call.
    """
    function = getattr(raw, name)
    result = ctypes.c_size_t if _is_pointer(function.restype) else function.restype
    kinds = [ctypes.c_void_p if _is_pointer(kind) else kind for kind in function.argtypes]
    converters = [int if kind is ctypes.c_int else kind.from_param for kind in kinds]
    return ctypes.PYFUNCTYPE(None if drop_result else result)(address(function)), converters


def _is_pointer(kind: type) -> bool:
    return hasattr(kind, "contents")
