"""Text files as Notepad and Excel save them."""

import codecs
import re
import unicodedata
from pathlib import Path

from rostverk.core.errors import RostverkError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, path: Path) -> str:
    """With every line ending as \\n."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 8:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise RostverkError(f"{path}: its text is damaged; save it again as UTF-8") from None
        # Of the two Russian code pages, the wrong one turns letters into box-drawing signs and rare symbols.
        text = max(
            (data.decode(page, "replace") for page in ("cp1251", "cp866")),
            key=lambda each: len(re.findall("[А-я]", each)),
        )
    text = unicodedata.normalize("NFC", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub("[\ufeff\u200b]", "", text).rstrip("\x1a\0")
