"""IFC models: `read` a plan, `write` results into it, or `create` a new model of a plan."""

from rostverk.ifc_plugin.reader import read
from rostverk.ifc_plugin.writer import create, write

__all__ = ["create", "read", "write"]
