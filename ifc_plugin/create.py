"""A plan as a new IFC4 model, in metres and kilonewtons."""

import math
from collections import defaultdict
from typing import NamedTuple

import shapely
from shapely import Polygon

from rostverk.core.errors import RostverkError
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.section import Section
from rostverk.core.text import as_ranges
from rostverk.ifc_plugin.attach import Attacher
from rostverk.ifc_plugin.properties import cap_quantities, pile_quantities
from rostverk.ifc_plugin.step import Lines, global_id, listed, quoted, real

_HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');
FILE_NAME({name},'1970-01-01T00:00:00',(''),(''),'rostverk','rostverk','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
"""
_COLUMN_HEIGHT = 1.0


class NewModel(NamedTuple):
    data: bytes
    piles: dict[str, str]
    """GlobalIds by pile id."""
    caps: dict[str, tuple[str, ...]]
    """Likewise by cap mark."""


def model_of(plan: Plan) -> NewModel:
    """GlobalIds follow from the source's name and each pile's id or cap's mark, so they last from run to run."""
    for key, lacking in (
        ("shape and width", [p.mark for p in plan.piles if p.section is None]),
        ("head_level and length", [p.mark for p in plan.piles if p.head_level is None or p.tip_level is None]),
    ):
        if lacking:
            raise RostverkError(
                f"pile_types: a model needs the {key} of piles {as_ranges(lacking)[:100]}; "
                "state them in a project file, under [pile_types.default]"
            )
    if flat := [cap.mark for cap in plan.caps if cap.thickness is None]:
        raise RostverkError(
            f"cap_types: a model needs the thickness of caps {as_ranges(flat)[:100]}; "
            "state it in a project file, under [cap_types.default]"
        )
    return _Builder(plan).build()


class _Builder:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.lines = plan, Lines()
        self.name = plan.source.path.stem if plan.source else "foundation"
        self.add, self.shared = self.lines.add, self.lines.shared
        self.attacher = Attacher(self.lines, {"LENGTH": 1.0, "AREA": 1.0, "VOLUME": 1.0}, "$", old_schema=False)
        self.origin = self._axes((0, 0, 0))
        self.model = self.add("IFCGEOMETRICREPRESENTATIONCONTEXT", "$,'Model',3,1.E-05", self.origin, "$")
        self.body = self.add(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT", "'Body','Model',*,*,*,*", self.model, "$,.MODEL_VIEW.,$"
        )

    def build(self) -> NewModel:
        plan = self.plan
        storey, self.place = self._structure()
        piles = {
            pile.id: pile.global_id if pile.global_id == pile.id else global_id(self.name, "pile", pile.id)
            for pile in plan.piles
        }
        caps: dict[str, tuple[str, ...]] = {cap.mark: (global_id(self.name, "cap", cap.mark),) for cap in plan.caps}
        by_type: dict[tuple[Section, float], list[Pile]] = defaultdict(list)
        for pile in plan.piles:
            assert pile.section and pile.length is not None
            by_type[pile.section, round(pile.length, 6)].append(pile)
        elements = [element for key, own in by_type.items() for element in self._piles(*key, own, piles)]
        heads = [pile.head_level or 0.0 for pile in plan.piles]
        for cap, members in zip(plan.caps, plan.piles_by_cap().values(), strict=True):
            level = (
                min((heads[index] for index in members), default=max(heads, default=0.0))
                if cap.level is None
                else cap.level
            )
            elements += self._cap(cap, level, caps[cap.mark][0])
        if elements:
            self.add("IFCRELCONTAINEDINSPATIALSTRUCTURE", self._root("contents"), "$,$", listed(elements), storey)
        header = _HEADER.format(name=quoted(f"{self.name}.ifc")).encode("ascii")
        return NewModel(header + self.lines.taken() + b"ENDSEC;\nEND-ISO-10303-21;\n", piles, caps)

    def _root(self, *seed: str) -> str:
        return f"'{global_id(self.name, *seed)}',$"

    def _structure(self) -> tuple[str, str]:
        add = self.add
        metre, force = add("IFCSIUNIT", "*,.LENGTHUNIT.,$,.METRE."), add("IFCSIUNIT", "*,.FORCEUNIT.,.KILO.,.NEWTON.")
        others = (("AREA", "SQUARE_METRE"), ("VOLUME", "CUBIC_METRE"), ("PLANEANGLE", "RADIAN"))
        units = [metre, force, *(add("IFCSIUNIT", f"*,.{kind}UNIT.,$,.{name}.") for kind, name in others)]
        units.append(
            add(
                "IFCDERIVEDUNIT",
                listed(add("IFCDERIVEDUNITELEMENT", unit, "1") for unit in (force, metre)),
                ".TORQUEUNIT.,$",
            )
        )
        parent = add(
            "IFCPROJECT",
            self._root("project"),
            quoted(self.name),
            "$,$,$,$",
            listed([self.model]),
            add("IFCUNITASSIGNMENT", listed(units)),
        )
        place = "$"
        for kind, name, rest in (
            ("SITE", "Site", "$,$,$,$,$"),
            ("BUILDING", "Building", "$,$,$"),
            ("BUILDINGSTOREY", "Foundation", "0."),
        ):
            place = add("IFCLOCALPLACEMENT", place, self.origin)
            child = add(f"IFC{kind}", self._root(kind), f"'{name}',$,$", place, "$,$,.ELEMENT.", rest)
            add("IFCRELAGGREGATES", self._root(kind, "link"), "$,$", parent, listed([child]))
            parent = child
        return parent, place

    def _vector(self, kind: str, numbers: tuple[float, ...]) -> str:
        return self.shared(f"IFC{kind}", listed(real(round(number, 9)) for number in numbers))

    def _axes(self, origin: tuple[float, ...], *directions: tuple[float, ...]) -> str:
        axes = [self._vector("DIRECTION", direction) for direction in directions] or ["$,$"]
        return self.shared("IFCAXIS2PLACEMENT3D", self._vector("CARTESIANPOINT", origin), *axes)

    def _profile(self, section: Section, scale: float = 1.0) -> str:
        width, breadth = real(section.width * scale), real(section.short_side * scale)
        if section.shape == "tube":
            return self.add(
                "IFCCIRCLEHOLLOWPROFILEDEF",
                ".AREA.,$,$",
                real(section.width / 2),
                real((section.width - section.cavity) / 2),
            )
        if section.is_round:
            return self.add("IFCCIRCLEPROFILEDEF", ".AREA.,$,$", real(section.width / 2))
        if not section.cavity:
            return self.add("IFCRECTANGLEPROFILEDEF", ".AREA.,$,$", width, breadth)
        a, b = section.width / 2, section.short_side / 2
        centre = self.shared("IFCAXIS2PLACEMENT2D", self._vector("CARTESIANPOINT", (0, 0)), "$")
        void = self.add("IFCCIRCLE", centre, real(section.cavity / 2))
        return self.add(
            "IFCARBITRARYPROFILEDEFWITHVOIDS",
            ".AREA.,$",
            self._loop([(-a, -b), (a, -b), (a, b), (-a, b)]),
            listed([void]),
        )

    def _loop(self, corners: list[tuple[float, float]]) -> str:
        points = [self._vector("CARTESIANPOINT", corner) for corner in corners]
        return self.add("IFCPOLYLINE", listed([*points, points[0]]))

    def _shape(self, kind: str, item: str) -> str:
        return self.add("IFCSHAPEREPRESENTATION", self.body, f"'Body','{kind}'", listed([item]))

    def _product(self, shape: str, *axes: tuple[float, ...]) -> str:
        placement = self.add("IFCLOCALPLACEMENT", self.place, self._axes(*axes))
        return f"{placement},{self.add('IFCPRODUCTDEFINITIONSHAPE', '$,$', listed([shape]))}"

    def _piles(self, section: Section, length: float, piles: list[Pile], ids: dict[str, str]) -> list[str]:
        sweep = (self.origin, self._vector("DIRECTION", (0, 0, -1)), real(length))
        if section.tip_width:
            tip = self._profile(section, section.tip_width / section.width)
            shape = self._shape(
                "AdvancedSweptSolid", self.add("IFCEXTRUDEDAREASOLIDTAPERED", self._profile(section), *sweep, tip)
            )
        else:
            shape = self._shape("SweptSolid", self.add("IFCEXTRUDEDAREASOLID", self._profile(section), *sweep))
        source = self.add("IFCREPRESENTATIONMAP", self.origin, shape)
        name = f"Pile {section.shape} {section.width * 1000:.0f} mm, {length:g} m"
        kind = self.add(
            "IFCPILETYPE",
            self._root("type", repr(section), repr(length)),
            quoted(name),
            "$,$,$",
            listed([source]),
            "$,$,.NOTDEFINED.",
        )
        same = self.shared(
            "IFCCARTESIANTRANSFORMATIONOPERATOR3D", "$,$", self._vector("CARTESIANPOINT", (0, 0, 0)), "$,$"
        )
        elements = []
        for pile in piles:
            turn = math.radians(pile.angle)
            axes = ((-pile.lean[0], -pile.lean[1], 1), (math.cos(turn), math.sin(turn), 0)) if turn or pile.rake else ()
            body = self._shape("MappedRepresentation", self.add("IFCMAPPEDITEM", source, same))
            product = self._product(body, (pile.x, pile.y, pile.head_level or 0.0), *axes)
            elements.append(
                self.add("IFCPILE", f"'{ids[pile.id]}',$", quoted(pile.mark), "$,$", product, quoted(pile.mark), "$,$")
            )
            self.attacher.quantities(elements[-1], ids[pile.id], "Pile", pile_quantities(pile))
        self.add("IFCRELDEFINESBYTYPE", self._root("typed", repr(section), repr(length)), "$,$", listed(elements), kind)
        return elements

    def _prism(self, outline: Polygon, level: float, height: float) -> str:
        left, bottom = outline.bounds[:2]
        rings = shapely.get_rings(shapely.remove_repeated_points(outline, 1e-5))
        outer, *voids = (
            self._loop([(x - left, y - bottom) for x, y in shapely.get_coordinates(ring)[:-1].tolist()])
            for ring in rings
        )
        kind, rest = (
            ("IFCARBITRARYPROFILEDEFWITHVOIDS", [listed(voids)]) if voids else ("IFCARBITRARYCLOSEDPROFILEDEF", [])
        )
        solid = self.add(
            "IFCEXTRUDEDAREASOLID",
            self.add(kind, ".AREA.,$", outer, *rest),
            self.origin,
            self._vector("DIRECTION", (0, 0, 1)),
            real(height),
        )
        return self._product(self._shape("SweptSolid", solid), (left, bottom, level))

    def _cap(self, cap: Cap, level: float, guid: str) -> list[str]:
        """With a stub of each column, which is where its loads act."""
        thickness, mark = cap.thickness or 0.0, quoted(cap.mark)
        elements = [
            self.add(
                "IFCFOOTING", f"'{guid}',$", mark, "$,$", self._prism(cap.outline, level, thickness), mark, ".PILE_CAP."
            )
        ]
        self.attacher.quantities(elements[0], guid, "Footing", cap_quantities(cap))
        for number, column in enumerate(cap.columns):
            product = self._prism(column, level + thickness, max(_COLUMN_HEIGHT, column.length / 2))
            elements.append(
                self.add(
                    "IFCCOLUMN", self._root("column", cap.mark, str(number)), "'Column stub',$,$", product, "$,.COLUMN."
                )
            )
        return elements
