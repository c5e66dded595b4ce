"""What the program has to say about a plan, as data."""

from dataclasses import dataclass
from typing import Literal

from rostverk.core.text import Language, Text, clause_in

Severity = Literal["error", "warning", "note"]
Status = Literal["pass", "fail", "unchecked"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One observation, with the piles, caps or key that it concerns. An error keeps those piles from passing."""

    code: str
    severity: Severity
    message: Text
    clause: str = ""
    piles: tuple[str, ...] = ()
    caps: tuple[str, ...] = ()
    key: str | None = None
    fails: bool = False
    """For an error: a rule is broken, so the piles fail. Otherwise they are unchecked."""

    def say(self, language: Language = "en") -> str:
        text = self.message.say(language)
        return f"{text} ({clause_in(self.clause, language)})" if self.clause else text
