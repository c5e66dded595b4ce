"""Project-file keys that only СНиП II-17-77 reads."""

from rostverk.core.schema import Model


class PileKeys(Model):
    pass


class LayerKeys(Model):
    pass


class SiteKeys(Model):
    pass
