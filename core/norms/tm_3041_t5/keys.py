"""Project-file keys that only 3041тм-т5 reads."""

from rostverk.core.schema import Model


class PileKeys(Model):
    pass


class LayerKeys(Model):
    pass


class SiteKeys(Model):
    pass
