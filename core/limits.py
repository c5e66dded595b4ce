"""Bounds on input, far above real use, past which a file is refused before it can exhaust the machine."""

from pathlib import Path

from rostverk.core.errors import RostverkError

MEGABYTE = 1024 * 1024
DRAWING_BYTES = 300 * MEGABYTE
MODEL_BYTES = 1024 * MEGABYTE
"""Zipped or not."""
TABLE_BYTES = 200 * MEGABYTE
"""Zipped or not."""
NESTING = 32
"""Of blocks, mapped items and placements."""
EXPANDED_ENTITIES = 2_000_000
COORDINATE = 1e12


def read_input(path: Path, most_bytes: int) -> bytes:
    try:
        size = path.stat().st_size
        if size > most_bytes:
            raise RostverkError(
                f"{path}: it is larger than {most_bytes // MEGABYTE} MB; save the foundation on its own"
            )
        data = path.read_bytes()
    except FileNotFoundError:
        raise RostverkError(f"{path}: there is no such file") from None
    except OSError as error:
        raise RostverkError(f"{path}: it cannot be read ({error.strerror}); close it in other programs") from None
    if not data or data.isspace():
        raise RostverkError(f"{path}: the file is empty; save it again")
    return data
