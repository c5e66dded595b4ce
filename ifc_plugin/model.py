"""Opening an IFC file, whole or not at all, and its units."""

import io
import re
import tempfile
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.util.unit

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.limits import MEGABYTE, MODEL_BYTES, read_input
from rostverk.core.text import Text

Entity = Any
"""An IFC instance, whose attributes depend on its class and schema.

What every pile has is read by position, which is the same in every schema and several times faster than by name.
"""

_SCHEMA = re.compile(rb"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)")
_GEOMETRY = (
    "IfcGeometricRepresentationItem",
    "IfcMappedItem",
    "IfcTopologicalRepresentationItem",
    "IfcObjectPlacement",
    "IfcProfileDef",
    "IfcRepresentation",
    "IfcProductRepresentation",
    "IfcUnitAssignment",
)
_KNOWN_SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3", "IFC4X3_ADD2")


@dataclass
class Model:
    data: bytes
    """The STEP text as it came, unzipped."""
    file: ifcopenshell.file
    findings: list[Finding] = field(default_factory=list)
    segments: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """For the top segment of each composite pile, the GlobalIds of those below."""

    def of_type(self, *classes: str) -> list[Entity]:
        """Classes that the schema lacks have no instances."""
        found: list[Entity] = []
        for name in classes:
            try:
                found += self.file.by_type(name)
            except RuntimeError:
                continue
        return found

    def scale(self, unit_type: str) -> float:
        """The size of one of the model's units in SI: metres, newtons, and so on."""
        if not self.of_type("IfcUnitAssignment") or not self.of_type("IfcProject"):
            return 1.0
        unit = ifcopenshell.util.unit.get_project_unit(self.file, unit_type)
        return 1.0 if unit is None else size_of(unit)

    def torque_scale(self) -> float:
        """With no unit of its own, a moment is in the model's force times its length."""
        stated = any(unit.UnitType == "TORQUEUNIT" for unit in self.of_type("IfcDerivedUnit"))
        return self.scale("TORQUEUNIT") if stated else self.scale("FORCEUNIT") * self.scale("LENGTHUNIT")


def size_of(unit: Entity) -> float:
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * size_of(factor.UnitComponent)
    if unit.is_a("IfcDerivedUnit"):
        size = 1.0
        for element in unit.Elements:
            size *= size_of(element.Unit) ** element.Exponent
        return size
    if not unit.is_a("IfcSIUnit"):
        return 1.0
    power = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}.get(unit.Name, 1)
    return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)) ** power


def open_model(path: Path) -> tuple[Model, bytes]:
    """The model, and the file's own bytes."""
    raw = read_input(path, MODEL_BYTES)
    return parse(_unzipped(raw, path) if raw.startswith(b"PK") else raw, path), raw


def parse(data: bytes, path: Path) -> Model:
    if b"ISO-10303-21" not in data[:1000]:
        drawing = re.match(rb"AC10|AutoCAD Binary|\s*(0\s+SECTION|999)", data)
        raise RostverkError(
            f"{path}: this is {'a drawing; rename it to .dxf or .dwg' if drawing else 'not an IFC model'}"
        )
    if not re.search(rb"ENDSEC\s*;\s*END-ISO-10303-21", data[-4096:]):
        raise RostverkError(f"{path}: the file is cut short (it has no END-ISO-10303-21); copy or export it again")
    found = _SCHEMA.search(data[:100_000])
    label = found[2].decode("ascii", "replace").upper() if found else ""
    if not found or not label.startswith(("IFC2X3", "IFC4")):
        raise RostverkError(f"{path}: its schema is '{label}'; export it as IFC2X3, IFC4 or IFC4X3")
    findings, text = [], data[data.index(b"ISO-10303-21") :]
    if label not in _KNOWN_SCHEMAS:
        # Piles and footings are the same in the withdrawn schemas. The bytes that are written back keep the label.
        near = "IFC2X3" if label.startswith("IFC2X3") else "IFC4X3_ADD2" if label.startswith("IFC4X") else "IFC4"
        text = _SCHEMA.sub(rb"\g<1>" + near.encode(), text, count=1)
        findings.append(Finding("schema", "note", Text(f"{label} is read as {near}", f"{label} прочитан как {near}")))
    try:
        ifcopenshell.get_log()
        file = _parsed(_escaped(text))
        _require_whole(file, data, ifcopenshell.get_log())
    except Exception as error:  # the parser's errors have no common type
        raise RostverkError(f"{path}: the model is damaged ({str(error)[:200]}); export it again") from None
    return Model(data, file, findings)


def _parsed(text: bytes) -> ifcopenshell.file:
    """By way of a copy on disk, which the parser reads in half the time and memory that it takes over a string."""
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            copy = Path(folder, "model.ifc")
            copy.write_bytes(text)
            return ifcopenshell.open(copy)
    except (OSError, ifcopenshell.Error):
        # The disk may be full. A damaged model fails again, and this time leaves its reason in the log.
        ifcopenshell.get_log()
        return ifcopenshell.file.from_string(text.decode("ascii"))


def _require_whole(file: ifcopenshell.file, data: bytes, log: str) -> None:
    """The parser only logs that it gave up halfway, or that it left a coordinate or placement out."""
    errors = [line.rpartition("] ")[2] for line in log.splitlines() if line.startswith("[error]")]
    for error in errors:
        if error.startswith("token") or re.match(r"Entity with name '(?!IFC)", error, re.IGNORECASE):
            raise ValueError(error)
    if not file.good():
        raise ValueError(errors[0] if errors else "it cannot be parsed")
    dangling = re.findall(r"reference #(\d+) used by instance #(\d+)", log)
    # An instance of a class from another schema is in the file, and is kept; it is only not understood.
    defined = set(re.findall(rb"#(\d+)\s*=", data)) if dangling else set()
    for missing, user in dangling:
        if missing.encode() not in defined and any(file.by_id(int(user)).is_a(kind) for kind in _GEOMETRY):
            raise ValueError(f"#{user} refers to #{missing}, which is not in the file")


def _escaped(data: bytes) -> bytes:
    """Some exporters put raw UTF-8 or cp1251 in strings, which the parser would drop."""
    if data.isascii():
        return data
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("cp1251" if re.search(rb"[\xc0-\xff]{4}", data) else "latin-1", "replace")
    return re.sub(r"[^\x00-\x7f]+", lambda run: step_escape(run[0]), text).encode("ascii")


def step_escape(run: str) -> str:
    """A run of characters outside ASCII, as ISO 10303-21 writes them."""
    if max(run) > "\uffff":
        return f"\\X4\\{run.encode('utf-32-be').hex().upper()}\\X0\\"
    return f"\\X2\\{run.encode('utf-16-be', 'replace').hex().upper()}\\X0\\"


def _unzipped(raw: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            members = [member for member in archive.infolist() if member.filename.lower().endswith(".ifc")]
            if len(members) != 1:
                raise RostverkError(f"{path}: the archive holds {len(members)} .ifc files; it must hold one")
            if members[0].file_size > MODEL_BYTES:
                raise RostverkError(f"{path}: it unzips to more than {MODEL_BYTES // MEGABYTE} MB; export less of it")
            # With a size given, an archive that understates its own cannot make us inflate more.
            with archive.open(members[0]) as stream:
                return stream.read(members[0].file_size + 1)
    except RostverkError:
        raise
    except Exception as error:  # zipfile passes on whatever its decompressors raise
        raise RostverkError(f"{path}: the archive is damaged or cut short ({error}); copy it again") from None
