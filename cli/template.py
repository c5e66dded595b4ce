"""Project files that the program writes: one to fill in, and one with the designed lengths."""

import json
import os
import textwrap
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from rostverk.cli.inputs import read_text
from rostverk.cli.tables.writing import Table, as_csv
from rostverk.core.display import Display
from rostverk.core.norms.registry import Code
from rostverk.core.plan import Pile, Plan
from rostverk.core.project.piles import Installation
from rostverk.core.project.soil import SOIL_NAMES
from rostverk.core.text import as_ranges, literal
from rostverk.core.units import LENGTH_UNITS

if TYPE_CHECKING:
    from rostverk.core.lengths import Design

_INSTALLATIONS = {
    "hammer": "забивка",
    "predrilled": "забивка в лидерную скважину",
    "jetted": "с подмывом",
    "vibrated": "вибропогружение",
    "jacked": "вдавливание",
    "cast_driven": "набивная с инвентарной трубой",
    "cast_vibrostamped": "виброштампованная",
    "bored_dry": "буровая сухим способом",
    "bored_dry_cased": "то же с обсадной трубой",
    "bored_wet_cased": "буровая под водой с обсадной трубой",
    "bored_wet": "буровая под водой или глинистым раствором",
    "shell_excavated": "оболочка с выемкой грунта",
    "pillar": "свая-столб",
    "screw": "винтовая",
}


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def starter_files(plan: Plan, path: Path, say: Display) -> dict[Path, bytes]:
    """Whatever the plan does not give is "?", which is refused until it is filled in."""
    table = path.with_name(f"{path.stem}_loads.csv")
    unit = next((name for name, size in LENGTH_UNITS.items() if plan.source and size == plan.source.unit), "mm")
    boreholes: dict[tuple[float, float] | None, str]
    boreholes = {point: name for name, point in reversed([*plan.boreholes.items()])} or {None: "BH1"}
    soils = ", ".join(say(key, name.ru) for key, name in SOIL_NAMES.items())
    lines = [
        say(
            '# Fill in every "?". Bare numbers are in m, kN and kPa, moduli in MPa; or give a unit: "55 tf", "300 mm".',
            '# Заполните все "?". Числа — в м, кН и кПа, модули — в МПа; либо с единицей: "55 тс", "300 мм".',
        ),
        "format = 1",
        f'code = "?"  # {", ".join(get_args(Code))}',
        f'language = "{say.language}"  # en, ru',
        f'force_unit = "kN"  # kN, tf: {say("for labels and reports", "для подписей и отчётов")}',
        f"load_table = {_quoted(table.name)}",
        "",
        "[plan]  # " + say("each key overrides what was recognised", "каждый ключ отменяет автоматический выбор"),
        f'# units = "{unit}"',
        *dict.fromkeys(
            f"# {key}"
            for d in plan.decisions
            if d.role == "caps" or (d.keys.startswith("pile_") and d.role == "piles")
            for key in d.keys.split(", pile_widths")[:1]
        ),
        *(
            f"# {finding.say(say.language)}".replace("\n", " ")
            for finding in plan.findings
            if finding.severity != "note"
        ),
    ]
    for point, name in reversed(boreholes.items()):
        lines += ["", "[[boreholes]]", f"name = {_quoted(name)}"]
        lines += (
            [f"x = {point[0]:.3f}", f"y = {point[1]:.3f}"]
            if point
            else ["# x = 0.0  # " + say("needed once there are several", "нужны, если скважин несколько"), "# y = 0.0"]
        )
        lines += [
            'ground_level = "?"  # '
            + say("natural ground, in the plan's levels", "природный рельеф, в отметках плана"),
            "# water_level = -3.0",
            f"# soil: {soils}",
            "# " + say("Clayey soil needs liquidity_index.", "Для глинистых грунтов нужен liquidity_index (IL)."),
            "layers = [",
            '  { soil = "?", thickness = "?" },',
            "]",
        ]
    lines += _pile_types(plan, say)
    thickness = [] if plan.caps and all(cap.thickness for cap in plan.caps) else ['thickness = "?"']
    lines += (
        [
            "",
            "[cap_types.default]",
            *thickness,
            "unit_weight = 25.0  # "
            + say("0 where the loads include the cap", "0, если вес ростверка входит в нагрузки"),
            '# model = "rigid"  # tributary, elastic',
        ]
        if plan.caps
        else []
    )
    lines += [
        "",
        "[limits]",
        "# displacement = 0.01  # " + say("needed under horizontal load", "нужен при горизонтальной нагрузке"),
        "# settlement = 0.08",
        "",
    ]
    marks = [cap.mark for cap in plan.caps] or [pile.mark for pile in plan.piles]
    header = say(
        "case|cap|n|qx|qy|mx|my|mz", "Сочетание|Ростверк|N, кН|Qx, кН|Qy, кН|Mx, кН·м|My, кН·м|Mz, кН·м"
    ).split("|")
    loads = Table("", header, [["C1", mark, *[None] * 6] for mark in marks])
    return {path.with_suffix(".toml"): "\n".join(lines).encode(), table: as_csv(loads, say.language == "ru")}


def _pile_types(plan: Plan, say: Display) -> list[str]:
    kinds: dict[tuple[str | None, float | None], list[Pile]] = defaultdict(list)
    for pile in plan.piles:
        kinds[pile.shape, pile.width and round(pile.width, 3)].append(pile)
    lines = []
    for place, ((shape, width), piles) in enumerate(
        sorted(kinds.items(), key=lambda kind: -len(kind[1])) or [((None, None), [])]
    ):
        name = _quoted(f"{shape or 'pile'} {(width or 0) * 1000:.0f}") if place else "default"
        lines += [
            "",
            f"[pile_types.{name}]  # {len(piles)}: {' '.join(as_ranges(pile.mark for pile in piles)[:60].split())}",
        ]
        if place:
            alone = width and sum(abs((other or 0) - width) < 0.01 for _, other in kinds) == 1
            lines.append(f"drawn_width = {width}" if alone else f"marks = {_quoted([literal(p.mark) for p in piles])}")
        lines += [f'shape = "{shape or "?"}"', f"width = {width if shape else _quoted('?')}"]
        if not piles or any(pile.head_level is None or pile.tip_level is None for pile in piles):
            lines += [
                'head_level = "?"  # ' + say("the cap's underside", "низ ростверка"),
                'length = "?"  # ' + say("from there to the tip", "от него до острия"),
            ]
        methods = [say(key, f"{key} — {_INSTALLATIONS[key]}") for key in get_args(Installation)]
        lines += [
            *(f"# {line}" for line in textwrap.wrap(", ".join(methods), 110)),
            'installation = "?"',
            "# modulus = 30000  # "
            + say("MPa; needed under horizontal load", "МПа; нужен при горизонтальной нагрузке"),
            "# material_limit = 1000  # "
            + say("what the section resists in compression", "несущая способность по материалу"),
        ]
    return lines


def designed_project(design: "Design", source: Path, target: Path) -> bytes:
    """The user's own file, comments and all, with its pile types and load tests replaced."""
    import tomlkit

    document: Any = tomlkit.parse(read_text(source)[0])
    if target.resolve().parent != source.resolve().parent:
        for holder, key in (
            (document, "load_table"),
            (document, "borehole_table"),
            *((each, "file") for each in document.get("soundings", ())),
        ):
            if key in holder:
                holder[key] = _seen_from(source.parent / holder[key], target.parent)
    project = design.project
    new = {
        "pile_types": {
            name: spec.model_dump(exclude_unset=True, exclude_none=True) for name, spec in project.pile_types.items()
        }
    }
    tests = [test.model_dump(exclude_unset=True, exclude_none=True) for test in project.load_tests]
    for key in ("pile_types", "load_tests"):
        document.pop(key, None)
    return (
        tomlkit.dumps(document).rstrip() + "\n\n" + tomlkit.dumps(new | ({"load_tests": tests} if tests else {}))
    ).encode()


def _seen_from(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:
        # On another Windows drive.
        return path.resolve().as_posix()
