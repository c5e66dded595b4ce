"""Project-file keys that only МСН 171-68 reads."""

from rostverk.core.schema import Model


class PileKeys(Model):
    pass


class LayerKeys(Model):
    pass


class SiteKeys(Model):
    pass
