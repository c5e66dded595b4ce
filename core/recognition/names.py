"""What the common words in a layer, block or element name say of it."""

import re
from functools import lru_cache
from string import digits
from typing import Literal

Role = Literal["pile", "cap", "column", "borehole", "annotation", "foundation"]

# The first that fits wins: "pile cap" is a cap, and "pile numbers" are annotation.
_WORDS: list[tuple[Role, str]] = [
    ("borehole", r"скв|выработ|borehole|\bbh\b|boring|钻孔"),
    (
        "annotation",
        r"\bос(и|ь|ей|евые)\b|размер|вынос|легенд|условн|рамк|штамп|таблиц|разрез|сечени[ея]\b|подготовк"
        r"|\bgrid|\bax[ie]s\b|\bdim|legend|\btitle|\bborder|\btable|\bsections?\b|\banno|blinding|defpoints|轴线|标注",
    ),
    ("cap", r"ростверк|оголов|rostverk|\bcaps?\b|pile ?caps?|grillage|\bfooting|\braft\b|ground beam|\bpoer|承台"),
    (
        "pile",
        r"\bсва[яиейю]|\bpil(e|es|ing)\b|\bmicropile|\bsva[iyj]|\bpf[aä]hl|\b(hei)?pa(al|len)\b|\bpieux?\b|\bpilote|桩",
    ),
    ("column", r"колонн|стойк|пилон|стакан|\bcol(s|umns?)?\b|pedestal|\bpiers?\b|\bkolon|柱|墩"),
    ("foundation", r"фундамент|плита(?! (пере|по)крыт| пола)|\bfound|\bfndn|\bfundament|基础"),
]
_RETIRED = re.compile(r"демонт|аннул|отмен|существ|\bсущ\b|\bстар|брак|demol|cancel|\bexist|\bold\b|reject")
_NEIGHBOUR = re.compile(
    r"\b(у|около|возле|вдоль|вблизи|рядом с|near|beside|along|next to) (существ|existing)\w* "
    r"(здани|корпус|сооружени|фундамент|стен|building|structure|foundation|wall)|(?<=сваи) (вместо|взамен) \w+"
)
_TRIAL = re.compile(r"пробн|испыт|опытн|\btest|\btrial")
_PATTERNS = [(role, re.compile(words)) for role, words in _WORDS]


def role_of(name: str) -> Role | None:
    # Names often differ only in a running number.
    return _role_of(name.rstrip(digits))


@lru_cache(maxsize=8192)
def _role_of(name: str) -> Role | None:
    words = _words(name)
    return next((role for role, pattern in _PATTERNS if pattern.search(words)), None)


def is_retired(name: str) -> bool:
    """It names what is demolished, cancelled or there already; not what stands beside such or replaces it."""
    return bool(_RETIRED.search(_NEIGHBOUR.sub("", _words(name))))


def is_trial(name: str) -> bool:
    return bool(_TRIAL.search(_words(name)))


def _words(name: str) -> str:
    return re.sub(r"[\W\d_]+", " ", re.sub(r"(?<=[a-zа-я])(?=[A-ZА-Я])", " ", name)).casefold()
