"""Project-file keys that only СП 24.13330.2021 reads."""

from rostverk.core.schema import Model


class PileKeys(Model):
    pass


class LayerKeys(Model):
    pass


class SiteKeys(Model):
    pass
