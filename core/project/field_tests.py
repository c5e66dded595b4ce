"""Load tests, hammers and soundings."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from rostverk.core.schema import Force, Length, Model, Moment, Name, Pressure, Ratio

LoadTestKind = Literal["static", "uplift", "horizontal", "dynamic"]


class Hammer(Model):
    """Weights are forces, without load factors."""

    kind: Literal["drop", "tubular_diesel", "rod_diesel", "vibrator"] = Field(
        description="`drop` is also a single-acting steam or air hammer"
    )
    weight: Force = Field(gt=0, description="Of the whole hammer or vibrator")
    ram_weight: Force | None = Field(None, gt=0, description="Of the striking part")
    drop: Length | None = Field(None, gt=0, le=5, description="The ram's actual fall")
    rebound: Length | None = Field(None, ge=0, description="Of a diesel's ram in single blows without fuel")
    force: Force | None = Field(None, gt=0, description="A vibrator's driving force")
    energy: Moment | None = Field(None, gt=0, description="Of one blow, in place of the norm's rule")
    helmet_weight: Force = Field(0.0, ge=0)
    follower_weight: Force = Field(0.0, ge=0)
    elastic_set: Length | None = Field(None, gt=0, le=0.05, description="Expected, for a required set below 2 mm")
    blows: int = Field(500, ge=1, description="The number of blows allowed for driving one pile")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind == "vibrator":
            if self.force is None and self.energy is None:
                raise ValueError("a vibrator needs force or energy")
            if self.ram_weight or self.drop or self.follower_weight or self.elastic_set:
                raise ValueError("a vibrator has no ram_weight, drop, follower_weight or elastic_set")
        elif self.ram_weight is None or self.drop is None or self.force is not None:
            raise ValueError("a hammer needs ram_weight and drop, and has no force")
        elif self.ram_weight > self.weight:
            raise ValueError("ram_weight must not exceed weight, which is that of the whole hammer")
        if self.rebound is not None and ("diesel" not in self.kind or self.rebound >= (self.drop or 0)):
            raise ValueError("rebound is for a diesel hammer, and must be less than drop")
        return self


class CreepStep(Model):
    """How the pile went on settling under one load of a static test."""

    load: Force = Field(gt=0)
    rates: tuple[tuple[Ratio, Length], ...] = Field(
        (), description="[hours, settlement per hour] pairs, from the knee of the log-log plot to stabilisation"
    )
    after_5_minutes: Length | None = Field(None, ge=0, le=0.1, description="Settlement since the load was raised")
    after_3_hours: Length | None = Field(None, gt=0, le=0.1, description="Likewise")

    @model_validator(mode="after")
    def _one_method(self) -> Self:
        early, late = self.after_5_minutes, self.after_3_hours
        if bool(self.rates) == (late is not None) or (early is None) != (late is None):
            raise ValueError("give either rates, or both after_5_minutes and after_3_hours")
        if early is not None and late is not None and late < early:
            raise ValueError("after_3_hours includes after_5_minutes, and cannot be less")
        if self.rates:
            if len(self.rates) < 3 or any(b[0] <= a[0] for a, b in pairwise(self.rates)):
                raise ValueError("rates needs three or more pairs, in the order of time")
            if any(hours <= 0 or not 0 < rate <= 0.01 for hours, rate in self.rates):
                raise ValueError('hours are positive, and rates are in metres per hour: write "0.1 mm" or 0.0001')
            if self.rates[-1][1] >= self.rates[0][1]:
                raise ValueError("the rates do not die away")
        return self


class LoadTest(Model):
    """One tested pile."""

    pile_type: Name
    kind: LoadTestKind = Field(description="`static` is in compression")
    curve: tuple[tuple[Force, Length], ...] = Field(
        (), description="[load, movement] pairs while loading. Repeat the last load if the pile went on moving under it"
    )
    length: Length | None = Field(None, gt=0, le=200, description="Of the tested pile; left out, its type's")
    borehole: Name | None = Field(None, description="The test speaks only for the piles at this borehole")
    soaked: bool = Field(False, description="Collapsible or swelling soil was fully wetted for the test")
    creep: tuple[CreepStep, ...] = Field((), description="Of a static test, for the long-term settlement")
    residual_set: Length | None = Field(None, ge=0, le=0.5, description="Per blow, or per minute of a vibrator")
    elastic_set: Length | None = Field(None, gt=0, le=0.05, description="Measured with a set gauge")
    hammer: Hammer | None = Field(None, description="Of a dynamic test; left out, the pile type's")

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        if self.creep and self.kind != "static":
            raise ValueError('creep needs kind = "static"')
        if len({bool(step.rates) for step in self.creep}) > 1:
            raise ValueError("give rates for every step of creep, or for none")
        if self.kind == "dynamic":
            if self.residual_set is None or self.curve:
                raise ValueError("a dynamic test needs residual_set, and has no curve")
            return self
        if self.residual_set is not None or self.elastic_set or self.hammer:
            raise ValueError('residual_set, elastic_set and hammer need kind = "dynamic"')
        if not self.curve or self.curve[-1][0] <= 0:
            raise ValueError("curve needs [load, movement] pairs with positive loads")
        for number, (before, after) in enumerate(pairwise(((0.0, 0.0), *self.curve)), 1):
            if after[0] < before[0] or after[1] < before[1]:
                raise ValueError(f"curve falls back at point {number}; give the loading branch only, as magnitudes")
        if self.curve[-1][1] > 1:
            raise ValueError('the movements in curve are in metres; write "12 mm" or 0.012')
        return self


class Sounding(Model):
    name: Name
    x: Length | None = None
    y: Length | None = None
    ground_level: Length
    file: Name | None = Field(None, description="A CSV, XLSX or GEF file, in place of readings")
    readings: tuple[tuple[Length, Pressure, Pressure], ...] = Field(
        (), description="[depth, cone resistance, sleeve friction] rows; depth in m, the others in kPa"
    )
    probe: Literal["sleeve", "mantle", "stabilised"] | None = Field(
        None, description="Friction on a sleeve (С-832), on the whole rod (С-979), or on a sleeve at rest"
    )
    zone: Name | None = Field(None, description="Soundings of one zone are averaged; left out, the site is one zone")

    @model_validator(mode="after")
    def _sound_readings(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise ValueError("give both x and y")
        if self.file is None and len(self.readings) < 2:
            raise ValueError("give a file, or two or more readings")
        for before, after in pairwise(self.readings):
            if after[0] <= before[0]:
                raise ValueError(f"the depths must rise, and {after[0]:g} m follows {before[0]:g} m")
        for depth, cone, sleeve in self.readings:
            if depth < 0 or not 0 <= cone <= 1.5e5 or not 0 <= sleeve <= 5e3:
                raise ValueError(f"the reading at {depth:g} m is out of range; cone and sleeve are in kPa")
        return self
