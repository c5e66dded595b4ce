"""Borehole logs."""

import math
import re
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from rostverk.core.errors import NotCovered
from rostverk.core.norms.registry import NormLayerKeys
from rostverk.core.schema import Angle, Gradient, Length, Model, Modulus, Name, Pressure, Ratio, UnitWeight
from rostverk.core.text import Text, suggestion

SoilKind = Literal[
    "sand_gravelly",
    "sand_coarse",
    "sand_medium",
    "sand_fine",
    "sand_silty",
    "sandy_loam",
    "loam",
    "clay",
    "gravel",
    "rock",
    "peat",
    "fill",
]
Density = Literal["loose", "medium", "dense"]

SOIL_NAMES = {
    "sand_gravelly": Text("gravelly sand", "песок гравелистый"),
    "sand_coarse": Text("coarse sand", "песок крупный"),
    "sand_medium": Text("medium sand", "песок средней крупности"),
    "sand_fine": Text("fine sand", "песок мелкий"),
    "sand_silty": Text("silty sand", "песок пылеватый"),
    "sandy_loam": Text("sandy loam", "супесь"),
    "loam": Text("loam", "суглинок"),
    "clay": Text("clay", "глина"),
    "gravel": Text("gravel", "крупнообломочный грунт"),
    "rock": Text("rock", "скальный грунт"),
    "peat": Text("peat", "торф"),
    "fill": Text("fill", "насыпной грунт"),
}
_OTHER_NAMES = {
    "sand_medium": ["песок средний"],
    "gravel": ["крупнообломочный", "гравий", "галечник", "щебень", "дресва", "гравийный грунт", "галечниковый грунт"],
    "rock": ["скала", "скальный"],
    "fill": ["насыпь", "насыпной", "насыпной слой"],
}
_DENSITIES = {"рыхлый": "loose", "средней плотности": "medium", "средняя": "medium", "плотный": "dense"}
# Words that only restate the liquidity index or the moisture, which have keys of their own.
_STATE = re.compile(r"((полу)?тверд|(туго|мягко|текуче)?пластичн|текуч|(мало)?влажн|водонасыщенн)(ый|ая|ий)")


def _words(name: str) -> frozenset[str]:
    words = re.findall(r"[^\W_]+", name.casefold().replace("ё", "е"))
    return frozenset(word for word in words if not _STATE.fullmatch(word))


_BY_WORDS = {
    _words(name): kind for kind, names in SOIL_NAMES.items() for name in (kind, *names, *_OTHER_NAMES.get(kind, ()))
}


def _soil(value: object) -> object:
    if not isinstance(value, str) or value in SOIL_NAMES:
        return value
    if kind := _BY_WORDS.get(_words(value)):
        return kind
    known = [*SOIL_NAMES, *(name.ru for name in SOIL_NAMES.values())]
    raise ValueError(f"unknown soil '{value}'. {suggestion(value.casefold(), known)}")


def _density(value: object) -> object:
    return _DENSITIES.get(name := value.casefold().strip(), name) if isinstance(value, str) else value


_ANY_NAME = WithJsonSchema({"anyOf": [{"enum": list(get_args(SoilKind))}, {"type": "string"}]})
Soil = Annotated[SoilKind, BeforeValidator(_soil), _ANY_NAME]


class Layer(NormLayerKeys):
    soil: Soil
    thickness: Length = Field(gt=0, le=500)
    name: Name | None = Field(None, description="The survey's name for the layer, such as ИГЭ-3")
    density: Annotated[Density, BeforeValidator(_density)] = Field("medium", description="Of a sand")
    density_from_cpt: bool = Field(False, description="The sand's density was found by cone sounding")
    liquidity_index: Ratio | None = Field(None, ge=-3, le=5, description="IL of a clayey soil")
    plasticity_index: Ratio | None = Field(None, gt=0, lt=1, description="Ip as a fraction: 0.12, not 12")
    void_ratio: Ratio | None = Field(None, gt=0, le=30)
    saturation: Ratio | None = Field(None, ge=0, le=1, description="Degree of saturation, G or Sr")
    unit_weight: UnitWeight | None = Field(None, ge=5, le=35, description="Without buoyancy, kN/m³")
    friction_angle: Angle | None = Field(None, ge=0, le=50)
    cohesion: Pressure | None = Field(None, ge=0)
    modulus: Modulus | None = Field(None, gt=0, le=2e5, description="Deformation modulus, MPa")
    poisson: Ratio | None = Field(None, ge=0, le=0.5)
    subgrade_gradient: Gradient | None = Field(None, gt=0, description="K for horizontal load, kN/m⁴")
    rock_strength: Pressure | None = Field(None, gt=0, description="Normative uniaxial strength, saturated")
    weathered: bool = Field(False, description="Weathered or softening rock")
    clay_filler: bool = Field(False, description="Gravel whose filler is clay rather than sand")
    incompressible: bool = Field(False, description="Hard bedrock clay on which driven piles are end-bearing")
    behaves_as: Soil | None = Field(None, description="The soil that a fill is made of")
    loess: bool = Field(False, description="Loess or loess-like soil")
    collapsible: bool = Field(False, description="Settles when wetted")
    swelling: bool = Field(False, description="Heaves when wetted")

    @model_validator(mode="before")
    @classmethod
    def _density_in_name(cls, data: Any) -> Any:
        """A log's «песок мелкий плотный» gives the density as well."""
        if isinstance(data, dict) and isinstance(name := data.get("soil"), str):
            for words, density in _DENSITIES.items():
                if words in name.casefold():
                    if _density(data.get("density", density)) != density:
                        raise ValueError(f"soil '{name}' contradicts density '{data['density']}'")
                    return {**data, "soil": name.casefold().replace(words, ""), "density": density}
        return data

    @model_validator(mode="after")
    def _modulus_in_mpa(self) -> Self:
        most = {"rock": math.inf, "peat": 50.0}.get(self.soil, 500.0)
        if (self.modulus or 0.0) > most:
            raise ValueError(
                f"modulus: no {SOIL_NAMES[self.soil].en} has {self.modulus:g} MPa. A bare modulus is in MPa; "
                f'for another unit, write it: "{self.modulus:g} kPa"'
            )
        return self

    @property
    def kind(self) -> SoilKind:
        """The soil whose table values apply: for a described fill, what it is made of."""
        return self.behaves_as if self.soil == "fill" and self.behaves_as else self.soil

    @property
    def is_sand(self) -> bool:
        return self.kind.startswith("sand_")

    @property
    def is_clayey(self) -> bool:
        return self.kind in ("sandy_loam", "loam", "clay")

    @property
    def title(self) -> Text:
        en, ru = SOIL_NAMES[self.soil]
        if self.is_clayey and self.liquidity_index is not None:
            index = f"{self.liquidity_index:g}"
            en, ru = f"{en}, IL = {index}", f"{ru}, IL = {index.replace('.', ',')}"
        elif self.is_sand and self.density != "medium":
            en, ru = f"{en}, {self.density}", f"{ru}, {'плотный' if self.density == 'dense' else 'рыхлый'}"
        return Text(f"{self.name} {en}", f"{self.name} {ru}") if self.name else Text(en, ru)


class Borehole(Model):
    name: Name
    x: Length | None = Field(None, description="May be left out for a lone borehole, or one marked on the plan")
    y: Length | None = None
    ground_level: Length = Field(description="Natural ground; the layers run down from it")
    planned_level: Length | None = Field(None, description="The surface after cut, fill or scour")
    water_level: Length | None = None
    layers: tuple[Layer, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _whole_position(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise ValueError("give both x and y")
        return self


def missing_key(key: str, place: Text) -> NotCovered:
    """The refusal for a value that a calculation needs and the project does not give."""
    return NotCovered(Text(f"{place.en} needs `{key}`", f"{place.ru}: не задан ключ `{key}`"))
