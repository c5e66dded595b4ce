"""The norms: one folder each, behind the interface in `base`."""
