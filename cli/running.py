"""What surrounds every command: streams that can print any text, and refusals as exit status 2."""

import codecs
import gc
import io
import logging
import os
import sys
import unicodedata
from collections.abc import Callable

from rostverk.core.errors import RostverkError

PASSED, NOT_PASSED, REFUSED = 0, 1, 2

# Windows consoles in cp866 or cp1251 lack these; a question mark in a formula would be worse than a plain twin.
_PLAIN = dict(
    zip("·×≤≥–—−…²³⁴Ø«»′", ["*", "x", "<=", ">=", "-", "-", "-", "...", "2", "3", "4", "D", '"', '"', "'"], strict=True)
)


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    names = (unicodedata.name(c, "").removeprefix("GREEK ").split() for c in error.object[error.start : error.end])
    greek = [name[2].lower() if len(name) == 3 and name[1] == "LETTER" else "?" for name in names]
    return "".join(
        _PLAIN.get(c, name) for c, name in zip(error.object[error.start : error.end], greek, strict=True)
    ), error.end


def guarded(work: Callable[[], int]) -> int:
    try:
        return work()
    except RostverkError as error:
        message = str(error)
    except BrokenPipeError:
        raise  # click ends quietly when whatever reads the output has stopped
    except Exception as error:
        if os.environ.get("ROSTVERK_DEBUG"):
            raise
        # Python's own status would be 1, which a script reads as a finished check.
        message = f"this is a fault in rostverk ({type(error).__name__}: {error}); set ROSTVERK_DEBUG=1 to see where"
    print(f"error: {message}", file=sys.stderr)
    return REFUSED


def run(name: str, arguments: dict[str, object]) -> int:
    codecs.register_error("rostverk-plain", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="rostverk-plain")
    logging.basicConfig(format="%(message)s", level=logging.ERROR, force=True)
    logging.getLogger("rostverk").setLevel(logging.WARNING)
    # The matrices are small, and a pool of threads takes longer to start than they take to solve.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A run frees almost nothing, so the cycle collector would only rescan the drawing over and over.
    gc.disable()
    try:
        from rostverk.cli import commands

        return guarded(lambda: int(getattr(commands, name)(**arguments)))
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return REFUSED
    finally:
        gc.freeze()
        gc.enable()
