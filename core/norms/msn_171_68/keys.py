"""Project-file keys that only МСН 171-68 reads."""

from pydantic import Field

from rostverk.core.schema import Length, Model


class PileKeys(Model):
    core_height: Length | None = Field(None, ge=0, le=200, description="Of the soil core left in an open tube")
    with_jetting: bool = Field(False, description="The tube is sunk with jetting, and finished without it")


class LayerKeys(Model):
    pull_tested: bool = Field(False, description="A fill free of organic matter, in which trial piles were pulled")


class SiteKeys(Model):
    lowest_water_level: Length | None = Field(None, description="Of the open water in which the piles stand")
