"""What the name of a load case says of it, where it names one type of load and nothing more."""

import re
from typing import Literal

LoadType = Literal["permanent", "variable", "wind", "special"]

_WORDS: dict[LoadType, str] = {
    "permanent": r"пост|постоянн\w+|собственный вес|dead|permanent|self ?weight|dl",
    "variable": (
        r"врем|(кратко)?временн\w+|длит|длительн\w+|полезн\w+|снег\w*|кран\w*|live|imposed|variable|snow|crane|ll"
    ),
    "wind": r"ветер|ветров\w+|wind",
    "special": r"сейсм\w*|подработк\w+|seismic|(earth)?quake|undermining|eq?[xyz]?",
}
_FILLER = r"нагрузк[аи]|воздействие|loads?|по|[xyzху]"
_PATTERNS = {kind: re.compile(rf"({words})( ({words}|{_FILLER}))*") for kind, words in _WORDS.items()}


def load_type_of(name: str) -> LoadType | None:
    words = " ".join(re.findall(r"[^\W\d_]+", name.casefold()))
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(words)), None)
