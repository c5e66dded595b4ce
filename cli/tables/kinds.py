"""The tables that a project reads: loads, borehole logs and soundings."""

import hashlib
import io
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from rostverk.cli.decoding import decode
from rostverk.cli.tables.grid import Cell
from rostverk.cli.tables.reading import Columns, read_table
from rostverk.core.errors import RostverkError
from rostverk.core.limits import TABLE_BYTES, read_input
from rostverk.core.project.loads import COMPONENTS, Load, load_of
from rostverk.core.project.project import InputFile, explain
from rostverk.core.project.soil import Borehole, Layer
from rostverk.core.schema import units_of
from rostverk.core.text import fold

_M = TypeVar("_M")
Reading = tuple[float, float, float]

_LOADS = Columns(
    {
        "case": (
            "сочетание,load case,combination,combo,lc,загружение,комбинация,рсн,рсу,случай,номер сочетания,№ "
            "сочетания,сочетание нагрузок,вид нагрузки"
        ),
        "cap": (
            "ростверк,mark,марка,марка ростверка,фундамент,марка фундамента,pile cap,"
            "cap mark,footing,support,опора,куст"
        ),
        "x": "",
        "y": "",
        "walls": "стены,wall,стена",
        "level": "отметка,z,уровень,elevation",
        "n": "load,нагрузка,axial,vertical,вертикальная сила,вертикальная нагрузка,продольная сила",
        "qx": "hx,vx",
        "qy": "hy,vy",
        "mx": "",
        "my": "",
        "mz": "",
        "limit_state": "предельное состояние,группа,гпс",
        "kind": "вид,тип,вид сочетания,тип сочетания,type",
    },
    {**units_of(Load), "x": "m", "y": "m"},
    [COMPONENTS, ("cap", "x", "walls")],
    strict=True,
)
_LIST = re.compile(r"\s*[,;]\s*(?=[^\W\d_]{1,5}[ -]?\d)")
_WORDS = {
    "limit_state": {
        "strength": "1,i,первая,первое,uls,прочность,расчетная,расчетное",
        "service": "2,ii,вторая,второе,sls,деформации,нормативная,нормативное",
    },
    "kind": {
        "basic": "основное",
        "wind": "ветер,ветровое,с ветром",
        "crane": "кран,крановое",
        "braking": "торможение",
        "seismic": "сейсмика,сейсмическое",
        "undermining": "подработка",
    },
}
_MEANINGS = {
    (key, fold(word)): value
    for key, values in _WORDS.items()
    for value, words in values.items()
    for word in (value, *words.split(","))
}
_TRUTHS = {
    fold(word): truth
    for truth, words in ((True, "yes true 1 да истина +"), (False, "no false 0 нет ложь"))
    for word in words.split()
}

_BOREHOLE_KEYS = ("x", "y", "ground_level", "planned_level", "water_level", "water_depth")
_BOREHOLES = Columns(
    dict.fromkeys(set(Layer.model_fields) - {"name"}, "")
    | {
        "borehole": "скважина,name,скв,№ скв,№ скважины,номер скважины,выработка,bh",
        "x": "",
        "y": "",
        "ground_level": "отметка устья,устье,абс отметка устья,отметка поверхности,отметка земли",
        "planned_level": "планировочная отметка,отметка планировки",
        "water_level": "угв,отметка угв,уровень воды,отметка воды,упв",
        "water_depth": "глубина угв,глубина воды,глубина до воды",
        "layer": "игэ,слой,№ слоя,№ игэ,номер игэ",
        "soil": "грунт,наименование грунта,вид грунта,тип грунта,soil type",
        "thickness": "мощность,толщина,мощность слоя,толщина слоя,h",
        "top": "от,глубина от,кровля,глубина кровли,from,depth from",
        "bottom": "до,глубина до,подошва,глубина подошвы,to,depth to,depth,глубина",
        "density": "плотность сложения,сложение,плотность",
        "liquidity_index": "il,jl,показатель текучести,показатель консистенции,консистенция",
        "plasticity_index": "ip,число пластичности",
        "void_ratio": "коэффициент пористости",
        "saturation": "sr,степень влажности,коэффициент водонасыщения",
        "unit_weight": "γ,gamma,удельный вес,объемный вес",
        "friction_angle": "φ,phi,фи,угол внутреннего трения,угол трения",
        "cohesion": "c,сцепление,удельное сцепление",
        "modulus": "модуль деформации,модуль",
        "poisson": "ν,μ,nu,коэффициент пуассона",
        "subgrade_gradient": "k,коэффициент пропорциональности",
        "rock_strength": "rc,прочность на сжатие,предел прочности",
    },
    units_of(Layer) | dict.fromkeys((*_BOREHOLE_KEYS, "top", "bottom"), "m"),
    [("borehole",), ("soil",), ("thickness", "bottom"), ("ground_level",)],
    strict=True,
    by_case={"e": "void_ratio", "е": "void_ratio", "E": "modulus", "Е": "modulus"},
)
_SOUNDING = Columns(
    {
        "depth": "глубина,h,z,penetration length,глубина погружения",
        "cone": "qc,qз,qs,q,cone resistance,лоб,лобовое сопротивление,сопротивление конуса,сопротивление под конусом",
        "sleeve": (
            "fs,fз,f,sleeve friction,local friction,бок,муфта,боковое трение,трение по муфте,сопротивление на муфте"
        ),
    },
    {"depth": "m", "cone": "kPa", "sleeve": "kPa"},
    [("depth",), ("cone",), ("sleeve",)],
    with_units=("cone", "sleeve"),
)


def _validated(build: Callable[[dict[str, Any]], _M], data: dict[str, Any], place: str) -> _M:
    try:
        return build(data)
    except ValidationError as error:
        raise RostverkError(explain(error, place)) from None


def _load_unit(key: str, row: Mapping[str, Cell]) -> str:
    return "kN/m" if "walls" in row and key in ("n", "qx", "qy") else _LOADS.units[key]


def read_loads(name: str, folder: Path) -> tuple[list[Load], InputFile]:
    rows, file = read_table(name, folder, _LOADS, _load_unit)
    loads, named = [], any("case" in row.values for row in rows)
    for place, values, blanks in rows:
        data: dict[str, Any] = {**values, "source": place} if named else {**values, "source": place, "case": "1"}
        if "n" in blanks:
            raise RostverkError(f"{place}: n is not filled in; write 0 if there is no vertical force")
        if ("x" in data) != ("y" in data):
            raise RostverkError(f"{place}: give both x and y")
        if "x" in data:
            data["at"] = (data.pop("x"), data.pop("y"))
        for key in _WORDS.keys() & data.keys():
            data[key] = _MEANINGS.get((key, fold(data[key])), data[key])
        # One row often serves several marks.
        for cap in _LIST.split(data["cap"]) if "cap" in data else [None]:
            loads.append(_validated(load_of, data | {"cap": cap}, place))
    if not named:
        _require_one_row_each(loads)
    return loads, file


def _require_one_row_each(loads: list[Load]) -> None:
    """With no cases named, two rows for one place are as likely alternatives as parts of a sum."""
    first: dict[tuple[object, ...], Load] = {}
    for load in loads:
        earlier = first.setdefault((fold(load.cap or ""), load.at, fold(load.walls or "")), load)
        if earlier is not load:
            raise RostverkError(
                f"{load.source}: this place is loaded in {earlier.source} too; add a column 'case'. "
                "Rows of one case add up, and different cases are checked apart"
            )


def read_boreholes(name: str, folder: Path) -> tuple[list[Borehole], InputFile]:
    """A row for each layer, from the top down. A borehole's own values need stand only on its first row."""
    rows, file = read_table(name, folder, _BOREHOLES)
    logs: dict[str, dict[str, Any]] = {}
    log = None
    for place, values, _ in rows:
        layer: dict[str, Any] = dict(values)
        if "borehole" in layer:
            title = layer.pop("borehole")
            log = logs.setdefault(fold(title), {"name": title, "layers": [], "place": place})
        if log is None:
            raise RostverkError(f"{place}: name the borehole")
        for key in layer.keys() & _BOREHOLE_KEYS:
            if log.setdefault(key, value := layer.pop(key)) != value:
                raise RostverkError(f"{place}: {key} differs from the one given earlier for borehole {log['name']}")
        reached = sum(each.thickness for each in log["layers"])
        top, bottom = layer.pop("top", reached), layer.pop("bottom", None)
        if bottom is not None:
            layer.setdefault("thickness", round(bottom - reached, 9))
        if abs(top - reached) > 0.011 or (bottom is not None and abs(reached + layer["thickness"] - bottom) > 0.011):
            raise RostverkError(
                f"{place}: the layer's depths do not follow on from {reached:g} m; list the layers from the top down"
            )
        if "layer" in layer:
            layer["name"] = layer.pop("layer")
        flags = {
            key: _TRUTHS.get(fold(v), v)
            for key, v in layer.items()
            if isinstance(v, str) and Layer.model_fields[key].annotation is bool
        }
        log["layers"].append(_validated(Layer.model_validate, layer | flags, place))
    for log in logs.values():
        if "water_depth" in log and "ground_level" in log:
            log.setdefault("water_level", log["ground_level"] - log.pop("water_depth"))
    return [_validated(Borehole.model_validate, log, log.pop("place")) for log in logs.values()], file


def read_sounding(name: str, folder: Path) -> tuple[list[Reading], InputFile]:
    """A row that lacks a reading is left out, and so shows as a gap."""
    if name.lower().endswith(".gef"):
        return _read_gef(folder / name)
    rows, file = read_table(name, folder, _SOUNDING)
    whole = [row.values for row in rows if len(row.values) == 3]
    if len(whole) < 2:
        raise RostverkError(f"{file.name}: fewer than two rows have a depth, a cone and a sleeve reading; fill them in")
    return [(float(row["depth"]), float(row["cone"]), float(row["sleeve"])) for row in whole], file


def _read_gef(path: Path) -> tuple[list[Reading], InputFile]:
    data = read_input(path, TABLE_BYTES)
    try:
        import pygef
    except ImportError:
        raise RostverkError(
            f'{path}: reading GEF needs the gef extra; in the checkout, run pip install ".[gef]"'
        ) from None
    try:
        frame = pygef.read_cpt(io.BytesIO(decode(data, path).encode()), replace_column_voids=False).data
        depth = "depth" if "depth" in frame.columns else "penetrationLength"
        rows = frame.select(depth, "coneResistance", "localFriction").rows()
    except Exception as error:  # pygef's errors have no common type
        raise RostverkError(f"{path}: it is not a GEF sounding with cone and sleeve readings ({error})") from None
    # pygef would interpolate over voids. They are left out instead: no real reading is negative or reaches 900 MPa.
    readings = [
        (abs(z), 1000 * cone, 1000 * sleeve)
        for z, cone, sleeve in rows
        if None not in (z, cone, sleeve) and 0 <= cone < 900 and 0 <= sleeve < 9
    ]
    return readings, InputFile(name=str(path), sha256=hashlib.sha256(data).hexdigest())
