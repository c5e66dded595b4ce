"""Project-file keys that only ВСН 5-71 reads."""

from rostverk.core.schema import Model


class PileKeys(Model):
    pass


class LayerKeys(Model):
    pass


class SiteKeys(Model):
    pass
