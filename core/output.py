"""Writing files so that a failure leaves nothing half done."""

import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from rostverk.core.errors import RostverkError

Content = bytes | Iterable[bytes]
"""A whole file, or its pieces in order, which may be made as they are written."""


def pieces_of(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


def refuse_inputs(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    sources = [path for path in inputs if path.exists()]
    for target in targets:
        if target.exists() and any(target.samefile(source) for source in sources):
            raise RostverkError(f"{target}: this is an input, and inputs are never changed; choose another name")


def write_one(path: Path, data: Content, source: Path | None, *suffixes: str) -> None:
    """A plugin's own format, under one of its `suffixes` and never over the `source` that it was read from."""
    if path.suffix.lower() not in suffixes:
        raise RostverkError(f"{path}: this format is written as {' or '.join(suffixes)}; name the file so")
    refuse_inputs([path], [source] if source else [])
    write_files({path: data})


def write_files(contents: Mapping[Path, Content]) -> None:
    """All of the files or none: each is written beside its target, and they are renamed only when all are whole."""
    staged: dict[Path, Path] = {}
    target = Path()
    try:
        for target, data in contents.items():
            if target.exists():
                # CAD and Excel hold their files open; find that out before anything is replaced.
                target.open("r+b").close()
            staged[target] = target.with_name(f".{target.name}.{secrets.token_hex(4)}.tmp")
            with staged[target].open("xb") as stream:
                stream.writelines(pieces_of(data))
                stream.flush()
                os.fsync(stream.fileno())
        for target, temporary in staged.items():
            temporary.replace(target)
    except OSError as error:
        fix = "close it in the program that has it open, or choose another name"
        if not target.parent.is_dir():
            fix = f"create the folder {target.parent} first"
        raise RostverkError(f"{target}: it cannot be written ({error.strerror}); {fix}") from None
    finally:
        for temporary in staged.values():
            if temporary.exists():
                temporary.unlink()
