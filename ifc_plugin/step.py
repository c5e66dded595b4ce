"""New IFC instances as STEP text. Appending them to a model's own bytes loses nothing, in any schema."""

import hashlib
import re
from binascii import b2a_base64
from collections.abc import Iterable, Iterator

from rostverk.ifc_plugin.model import step_escape

_NUMBER = re.compile(rb"#(\d+)\s*=")
_GUID_DIGITS = bytes.maketrans(
    b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$",
)


def quoted(text: str | None, most: int = 255) -> str:
    if text is None:
        return "$"
    text = text[:most].replace("\\", "\\\\").replace("'", "''")
    if text.isascii() and text.isprintable():
        return f"'{text}'"
    return "'" + re.sub(r"[^ -~]+", lambda run: step_escape(run[0]), text) + "'"


def real(value: float) -> str:
    """STEP wants a point in every real, and a capital E."""
    text = f"{value + 0.0:.12G}"
    return text if "." in text else text.replace("E", ".E") if "E" in text else text + "."


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def global_id(*seed: str) -> str:
    """The same for the same seed, so that a second run makes the same file."""
    digest = hashlib.md5("\0".join(seed).encode("utf-8", "replace"), usedforsecurity=False).digest()
    return b2a_base64(b"\0\0" + digest).translate(_GUID_DIGITS)[2:24].decode()


def numbers_in(data: bytes) -> Iterator[int]:
    """Of every instance that the text defines."""
    return map(int, _NUMBER.findall(data))


class Lines:
    def __init__(self, last: int = 0, newline: str = "\n") -> None:
        self.last, self._end = last, f";{newline}"
        self._lines: list[str] = []
        self._shared: dict[str, str] = {}

    def taken(self) -> bytes:
        """The lines that were added since this was last called."""
        data, self._lines = "".join(self._lines).encode("ascii"), []
        return data

    def add(self, kind: str, *attributes: str) -> str:
        """Returns the reference to the new instance."""
        self.last += 1
        self._lines.append(f"#{self.last}={kind}({','.join(attributes)}){self._end}")
        return f"#{self.last}"

    def add_all(self, instances: list[str]) -> str:
        """Whole instances, such as IFCX(1,$). Returns the list of references to them."""
        references, end, append = [], self._end, self._lines.append
        for number, instance in enumerate(instances, self.last + 1):
            references.append(reference := f"#{number}")
            append(f"{reference}={instance}{end}")
        self.last += len(instances)
        return f"({','.join(references)})"

    def shared(self, kind: str, *attributes: str) -> str:
        """Likewise, but an equal instance is used again."""
        key = f"{kind}({','.join(attributes)})"
        if key not in self._shared:
            self._shared[key] = self.add(kind, *attributes)
        return self._shared[key]
