"""Opening a DXF or DWG file: whole or not at all."""

import io
import logging
import re
import tempfile
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.limits import DRAWING_BYTES, EXPANDED_ENTITIES, read_input
from rostverk.core.text import Text

BINARY_SIGNATURE = b"AutoCAD Binary DXF\r\n\x1a\x00"
_BOM = b"\xef\xbb\xbf"
_UNICODE_SINCE = "AC1021"

is_handle = re.compile(r"[0-9A-Fa-f]+").fullmatch


@dataclass
class Document:
    """A drawing's DXF bytes, and what adding to them takes. ezdxf's view of it is many times larger, and not kept."""

    data: bytes
    encoding: str
    """In which new text is written."""
    version: str
    last_handle: int
    model_space: str
    """Its handle."""
    stated_encoding: str | None = None
    from_dwg: bool = False
    findings: list[Finding] = field(default_factory=list)
    text_boxes: list[tuple[float, float, float, float]] = field(default_factory=list)
    """In metres; labels keep clear of them."""


def _document(data: bytes, drawing: Drawing, encoding: str) -> Document:
    handles = (*drawing.entitydb.keys(), str(drawing.entitydb.handles))
    last = max(int(handle, 16) for handle in handles if is_handle(handle))
    return Document(
        data, encoding, drawing.loaded_dxfversion or drawing.dxfversion, last, drawing.modelspace().layout_key
    )


def open_drawing(path: Path, encoding: str | None = None) -> tuple[Document, Drawing, bytes]:
    """The bytes are the file's own."""
    raw = read_input(path, DRAWING_BYTES)
    if re.match(rb"AC10\d\d", raw):
        data, finding = _from_dwg(path, raw)
        document, drawing = parse(data, path)
        document.from_dwg = True
        document.findings.append(finding)
        return document, drawing, raw
    return *parse(raw, path, encoding), raw


def parse(data: bytes, path: Path, encoding: str | None = None) -> tuple[Document, Drawing]:
    binary = data.startswith(BINARY_SIGNATURE)
    if not binary and not re.match(rb"(\xef\xbb\xbf)?\s*(999\r?\n[^\n]*\n\s*)*0\s*\nSECTION", data):
        kind = "an IFC model; rename it to .ifc" if b"ISO-10303" in data[:100] else "not a DXF or DWG drawing"
        raise RostverkError(f"{path}: this is {kind}")
    if not re.search(rb"\x00EOF\x00" if binary else rb"\n\s*0\s*\nEOF\b", data[-4096:]):
        raise RostverkError(f"{path}: the file is cut short (it has no EOF mark); copy or save it again")
    declared, actual = _encodings(data)
    findings = []
    if encoding is None and actual != declared:
        message = Text(
            f"The drawing declares {declared} and its text is read as {actual}",
            f"В чертеже указана кодировка {declared}, текст прочитан как {actual}",
        )
        findings.append(Finding("encoding", "note", message, key="plan.encoding"))
    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        if binary:
            drawing = Drawing.load(binary_tags_loader(data, errors="replace"))
        else:
            stream = io.TextIOWrapper(io.BytesIO(data.removeprefix(_BOM)), encoding or actual, errors="replace")
            drawing = Drawing.read(stream)
        drawing.modelspace()
    except LookupError as error:
        if encoding and not isinstance(error, KeyError | IndexError):
            raise RostverkError(f"plan.encoding: '{encoding}' is not an encoding; try cp1251, cp866 or utf-8") from None
        raise _damaged(path, error) from None
    except Exception as error:  # ezdxf lets errors of any type out of a damaged file
        raise _damaged(path, error) from None
    # Where the header cannot be trusted, escapes are the only text that every program reads alike.
    document = _document(data, drawing, declared if declared == (encoding or actual) else "ascii")
    return replace(document, stated_encoding=encoding, findings=findings), drawing


def _damaged(path: Path, error: Exception) -> RostverkError:
    return RostverkError(
        f"{path}: the drawing is damaged ({str(error)[:200]}); run RECOVER on it in CAD and save it again"
    )


def _encodings(data: bytes) -> tuple[str, str]:
    """What the header declares, and what the bytes look like."""
    version = re.search(rb"\$ACADVER[\s\S]{1,12}?(AC10\d\d)", data[:4096])
    if version and version[1].decode() >= _UNICODE_SINCE:
        return "utf-8", "utf-8"
    page = re.search(rb"(?i)\$DWGCODEPAGE[\s\S]{1,12}?((?:ANSI_|DOS)\d+)", data[:8192])
    name = page[1].decode().upper() if page else "ANSI_1252"
    declared = "cp866" if name == "DOS866" else toencoding(name)
    runs = re.findall(rb"[\x80-\xff]+", data)
    if not runs or data.startswith(BINARY_SIGNATURE):
        return declared, declared
    if all(run == run.decode("utf-8", "ignore").encode() for run in runs):
        return declared, "utf-8"
    # Western words have an accent here and there; Cyrillic ones are high bytes throughout.
    cyrillic = sum(len(run) for run in runs if len(run) > 1) > sum(map(len, runs)) / 2
    return declared, "cp1251" if declared == "cp1252" and cyrillic else declared


def _from_dwg(path: Path, raw: bytes) -> tuple[bytes, Finding]:
    odafc = import_module("ezdxf.addons.odafc")

    if odafc.is_installed():
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "plan.dwg"), Path(folder, "plan.dxf")
            source.write_bytes(raw)
            try:
                odafc.convert(source, target, version="R2018")
                message = Text("The DWG is read by the ODA File Converter", "DWG прочитан через ODA File Converter")
                return target.read_bytes(), Finding("dwg", "note", message)
            except (odafc.ODAFCError, OSError):
                pass  # The built-in reader is tried next, and its note says which was used.
    return _by_cadkit(path, raw)


def _by_cadkit(path: Path, raw: bytes) -> tuple[bytes, Finding]:
    import cadkit

    try:
        document = cadkit.read(raw, max_decompressed_bytes=2 * DRAWING_BYTES, max_objects=EXPANDED_ENTITIES)
        data = document.to_dxf_bytes("r2018")
    except cadkit.CadkitError as error:
        raise RostverkError(f"{path}: the DWG cannot be read ({error}); save it again, or as DXF, from CAD") from None
    warnings = sorted({str(warning.get("code", "")) for warning in document.warnings})
    detail = f" ({', '.join(warnings)})" if warnings else ""
    message = Text(
        f"The DWG is read without CAD, which drops leaders, tables, extended data and unknown objects{detail}",
        f"DWG прочитан без CAD: выноски, таблицы, расширенные данные и неизвестные объекты опущены{detail}",
    )
    return data, Finding("dwg", "note", message)


def new_document(drawing: Drawing) -> Document:
    """Of a drawing made here. ezdxf stamps it with the time and new GUIDs, and lists its classes in any order."""
    drawing.ezdxf_metadata().discard("CREATED_BY_EZDXF")
    for name in sorted(drawing.entitydb.dxf_types_in_use()):
        drawing.classes.add_class(name)
    options, stream = ezdxf.options, io.StringIO()
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        drawing.write(stream)
    finally:
        options.write_fixed_meta_data_for_testing = before
    return _document(stream.getvalue().encode(), drawing, "utf-8")
