"""What a Windows metafile (EMF or WMF) draws, as far as is needed to tell whether it may hold a result."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

_PLACEABLE_WMF = b"\xd7\xcd\xc6\x9a"
_PLAIN_WMF = (b"\x01\x00\x09\x00", b"\x02\x00\x09\x00")
_GLYPH_NUMBERS = 0x10  # ETO_GLYPH_INDEX
_HAS_RECTANGLE = 0x06  # ETO_OPAQUE or ETO_CLIPPED
_LARGEST_UNPACKED = 50_000_000
# The offset in the record of the fields that locate its bitmap (EMF), or of the bitmap (WMF).
_EMF_BITMAPS = {76: 84, 77: 84, 80: 48, 81: 48, 114: 84}
_WMF_BITMAPS = {0x0940: 22, 0x0B41: 26, 0x0F43: 28}
_EMF_OTHER_TEXT = (83, 96, 97, 108)


@dataclass(slots=True)
class Metafile:
    """`bitmaps` are in the DIB format. `is_whole` is false where it has text that could not be decoded."""

    texts: list[str] = field(default_factory=list)
    bitmaps: list[bytes] = field(default_factory=list)
    is_whole: bool = True


def read_metafile(data: bytes) -> Metafile | None:
    """None where it is no metafile."""
    found = Metafile()
    try:
        if data.startswith(b"\x1f\x8b"):  # EMZ and WMZ
            data = zlib.decompressobj(31).decompress(data, _LARGEST_UNPACKED)
        if data[40:44] == b" EMF":
            _read_emf(data, found)
        elif data.startswith((_PLACEABLE_WMF, *_PLAIN_WMF)):
            _read_wmf(data[22:] if data.startswith(_PLACEABLE_WMF) else data, found)
        else:
            return None
    except (struct.error, zlib.error):
        found.is_whole = False
    return found


def _read_emf(data: bytes, found: Metafile) -> None:
    for record in _records(data, 0, size_at=4, unit=1):
        (kind,) = struct.unpack_from("<I", record)
        if kind == 84:  # EMR_EXTTEXTOUTW
            length, start, options = struct.unpack_from("<3I", record, 44)
            found.texts.append(record[start : start + 2 * length].decode("utf-16-le", "replace"))
            found.is_whole &= not options & _GLYPH_NUMBERS
        elif kind in _EMF_BITMAPS and len(record) > _EMF_BITMAPS[kind] + 16:
            header, header_size, bits, bits_size = struct.unpack_from("<4I", record, _EMF_BITMAPS[kind])
            found.bitmaps += [record[header : header + header_size] + record[bits : bits + bits_size]] * bool(bits_size)
        elif kind in _EMF_OTHER_TEXT:
            found.is_whole = False


def _read_wmf(data: bytes, found: Metafile) -> None:
    for record in _records(data, 18, size_at=0, unit=2):
        (kind,) = struct.unpack_from("<H", record, 4)
        if kind == 0x0521:  # META_TEXTOUT
            (length,) = struct.unpack_from("<H", record, 6)
            found.texts.append(record[8 : 8 + length].decode("latin-1"))
        elif kind == 0x0A32:  # META_EXTTEXTOUT
            length, options = struct.unpack_from("<2H", record, 10)
            start = 22 if options & _HAS_RECTANGLE else 14
            found.texts.append(record[start : start + length].decode("latin-1"))
        elif kind in _WMF_BITMAPS and len(record) > _WMF_BITMAPS[kind] + 40:
            found.bitmaps.append(record[_WMF_BITMAPS[kind] :])


def _records(data: bytes, start: int, size_at: int, unit: int) -> Iterator[bytes]:
    while start + 8 <= len(data):
        size = unit * struct.unpack_from("<I", data, start + size_at)[0]
        if size < 6:
            raise struct.error("a record has no length")
        yield data[start : start + size]
        start += size
