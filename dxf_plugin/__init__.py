"""DXF and DWG drawings: `read` a plan, `write` results onto it, or `create` a new drawing of a plan."""

from rostverk.dxf_plugin.reader import read
from rostverk.dxf_plugin.writer import create, write

__all__ = ["create", "read", "write"]
