"""Call a PDFium function for many characters or objects at once: a Python loop would cost more than PDFium does."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import DTypeLike, NDArray

Argument = int | Sequence[int]  # the same for every call, or one for each


def address(pointer: Any) -> int:
    return ctypes.cast(pointer, ctypes.c_void_p).value or 0


def returned(name: str, *arguments: Argument) -> NDArray[Any]:
    """What each call returns. Handles go in and come out as addresses."""
    return np.fromiter(_calls(name, arguments), float if getattr(raw, name).restype is ctypes.c_double else np.int64)


def written(name: str, kind: DTypeLike, width: int, *arguments: Argument) -> NDArray[Any]:
    """A row for each call, of what it writes through its last arguments: one structure, or a pointer for each field."""
    count = next(len(argument) for argument in arguments if not isinstance(argument, int))
    rows = np.zeros((count, width), kind)
    start, step = rows.ctypes.data, width * rows.itemsize
    pointers = [
        range(start + field * rows.itemsize, start + count * step, step)
        for field in range(len(getattr(raw, name).argtypes) - len(arguments))
    ]
    list(_calls(name, [*arguments, *pointers]))
    return rows


def _calls(name: str, arguments: Sequence[Argument]) -> Iterator[Any]:
    function, converters = _unchecked(name)
    columns = [
        repeat(convert(argument))
        if isinstance(argument, int)
        else argument
        if convert is int
        else map(convert, argument)
        for convert, argument in zip(converters, arguments, strict=True)
    ]
    return map(function, *columns)


@cache
def _unchecked(name: str) -> tuple[Any, list[Callable[[int], Any]]]:
    """The function, and a converter for each argument.

    It declares no arguments and keeps the interpreter's lock: checking them, or giving up the lock and winning it back,
    would take longer than the call.
    """
    function = getattr(raw, name)
    result = ctypes.c_size_t if _is_pointer(function.restype) else function.restype
    kinds = [ctypes.c_void_p if _is_pointer(kind) else kind for kind in function.argtypes]
    converters = [int if kind is ctypes.c_int else kind.from_param for kind in kinds]
    return ctypes.PYFUNCTYPE(result)(address(function)), converters


def _is_pointer(kind: type) -> bool:
    return hasattr(kind, "contents")
