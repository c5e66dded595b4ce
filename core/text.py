"""Messages in both languages, and the comparison of names as people type them."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, NamedTuple

Language = Literal["en", "ru"]


class Text(NamedTuple):
    """One message in English and in Russian."""

    en: str
    ru: str

    def say(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en

    def __str__(self) -> str:
        return self.en


_CLAUSE_WORDS = {
    "tables": "табл.",
    "table": "табл.",
    "notes": "прим.",
    "note": "прим.",
    "appendix": "прил.",
    "section": "разд.",
    "figure": "рис.",
    "formulas": "формулы",
    "formula": "формула",
    "row": "поз.",
    "example": "пример",
    "guide": "Руководство",
    "lateral": "к главе",
    "and": "и",
    "to": "к",
}


def clause_in(clause: str, language: Language) -> str:
    """Clauses are written once, in English, from a few words that translate one for one."""
    if language == "en":
        return clause
    clause = clause.replace("lateral appendix", "appendix lateral")
    return re.sub(r"[a-z]{2,}", lambda word: _CLAUSE_WORDS.get(word[0], word[0]), clause)


_LOOKALIKES = str.maketrans("авеёкмнорстух–—‑−", "abeekmhopctyx----")


_TOKENS = re.compile(r"\[[*?]\]|.")


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """A key under which names that look alike are equal: any case, Latin or Cyrillic twins, spaces."""
    return "".join(name.casefold().translate(_LOOKALIKES).split())


@lru_cache(maxsize=1024)
def _pattern(patterns: tuple[str, ...]) -> re.Pattern[str]:
    # Not fnmatch: square brackets are ordinary characters in layer and type names.
    return re.compile("|".join("".join(map(_regex, _TOKENS.findall(fold(pattern)))) for pattern in patterns))


def _regex(token: str) -> str:
    return {"*": ".*", "?": ".", "[*]": r"\*", "[?]": r"\?"}.get(token) or re.escape(token)


def literal(name: str) -> str:
    """A pattern that fits this name alone."""
    return re.sub(r"[*?]", r"[\g<0>]", name)


def matches(name: str | None, patterns: Iterable[str]) -> bool:
    """Whether a name fits any of the patterns, in which * and ? are wildcards, and [*] is an asterisk."""
    known = tuple(patterns)
    return bool(known) and name is not None and _pattern(known).fullmatch(fold(name)) is not None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an error message: the nearest known word, or else the first few."""
    options = list(known)
    nearest = get_close_matches(word, options, n=1, cutoff=0.6)
    if nearest:
        return f"Did you mean '{nearest[0]}'?"
    if not options:
        return "There are none."
    return "Use one of: " + ", ".join(options[:20]) + (", …" if len(options) > 20 else ".")


def natural_key(mark: str) -> tuple[str | int, ...]:
    """Sorts С2 before С10."""
    if len(mark) < 19 and mark.isascii() and mark.isdecimal():
        return "", int(mark), ""
    return tuple(int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]{1,18})", mark)))


def as_ranges(marks: Iterable[str]) -> str:
    """Marks as a schedule lists them: 1–4, 7, С1–С3."""
    runs: list[list[str]] = []
    previous: tuple[tuple[str | int, ...], int] | None = None
    for key, mark in sorted((natural_key(mark), mark) for mark in marks):
        current = (key[:-2], int(key[-2])) if len(key) > 1 and key[-1] == "" else None
        if current and previous == (current[0], current[1] - 1):
            runs[-1].append(mark)
        else:
            runs.append([mark])
        previous = current
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)
