"""A DXF file as records of tags, in text or binary form, without interpreting them."""

import re
import struct
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ezdxf.lldxf import types

from rostverk.dxf_plugin.document import BINARY_SIGNATURE

Tag = tuple[int, str | int | float]
Values = tuple[str | int | float, ...]
Form = list[tuple[int, str | int | float | None]]

# A line with a letter in it is always a value, so the 0 above it is a group code.
_RECORD = re.compile(rb"(?:^|(?<=\xef\xbb\xbf))[ \t]*0[ \t]*\r?\n[ \t]*([0-9]*[A-Za-z_$][^\r\n]*)", re.MULTILINE)
_NUMBERS = {
    code: struct.Struct(layout)
    for codes, layout in (
        (types.BYTES, "<B"),
        (types.INT16, "<h"),
        (types.INT32, "<i"),
        (types.INT64, "<q"),
        (types.DOUBLE, "<d"),
    )
    for code in codes
}


class Record(NamedTuple):
    """From one tag of code 0 to the next."""

    kind: bytes
    data: bytes


class Field(NamedTuple):
    code: int
    value: bytes
    start: int
    end: int


class Dialect:
    """How one file spells its tags."""

    def __init__(self, data: bytes, encoding: str) -> None:
        self.binary, self.encoding = data.startswith(BINARY_SIGNATURE), encoding
        self.newline = "\r\n" if b"\r\n" in data[:200] else "\n"
        # Before R13 a binary group code is one byte.
        self.short_codes = self.binary and data[len(BINARY_SIGNATURE) + 1] != 0

    def split(self, data: bytes) -> list[Record]:
        """The first record is whatever comes before any tag of code 0."""
        if self.binary:
            heads = [
                (field.start, field.value) for field in self.fields(data, len(BINARY_SIGNATURE)) if field.code == 0
            ]
        else:
            heads = [(found.start(), found[1].strip()) for found in _RECORD.finditer(data)]
        heads.insert(0, (0, b""))
        ends = [start for start, _ in heads[1:]] + [len(data)]
        return [Record(kind, data[start:end]) for (start, kind), end in zip(heads, ends, strict=True)]

    def fields(self, data: bytes, start: int = 0) -> Iterator[Field]:
        if not self.binary:
            for found in re.finditer(rb"[ \t]*(-?\d+)[ \t]*\r?\n([^\r\n]*)\r?\n", data):
                yield Field(int(found[1]), found[2].strip(), found.start(), found.end())
            return
        while start < len(data):
            at = start + (self.short_codes and data[start] == 255)
            size = 1 if self.short_codes and at == start else 2
            code, at = int.from_bytes(data[at : at + size], "little"), at + size
            if code in types.BINARY_DATA:
                value_end = end = at + 1 + data[at]
            elif code in _NUMBERS:
                value_end = end = at + _NUMBERS[code].size
            else:
                value_end = data.index(b"\0", at)
                end = value_end + 1
            yield Field(code, data[at:value_end], start, end)
            if (code, data[at:value_end]) == (0, b"EOF"):
                return
            start = end

    def value(self, record: Record, code: int) -> bytes | None:
        return next((field.value for field in self.fields(record.data) if field.code == code), None)

    def text(self, text: str) -> bytes:
        """What the encoding lacks becomes a \\U+ escape."""
        return text.encode(self.encoding, "dxfreplace")

    def _lines(self, code: int) -> str:
        return f"{code:3}{self.newline}%s{self.newline}"

    def encode_alike(self, tags: Form, rows: Iterator[Values]) -> Iterator[bytes]:
        """These tags once for each row, whose values fill those that are None."""
        if self.binary:
            yield from (self.encode((c, next(row) if v is None else v) for c, v in tags) for row in map(iter, rows))
            return
        form = "".join(self._lines(c) % ("%s" if v is None else str(v).replace("%", "%%")) for c, v in tags)
        while texts := [form % row for row in islice(rows, 1000)]:
            yield self.text("".join(texts))

    def encode(self, tags: Iterable[Tag]) -> bytes:
        if not self.binary:
            return self.text("".join([self._lines(code) % (value,) for code, value in tags]))
        parts = []
        for code, value in tags:
            head = (
                bytes([code])
                if self.short_codes and code < 255
                else b"\xff" * self.short_codes + code.to_bytes(2, "little")
            )
            parts += [head, _NUMBERS[code].pack(value) if code in _NUMBERS else self.text(str(value)) + b"\0"]
        return b"".join(parts)
