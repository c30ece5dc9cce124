"""What a check says about a study."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

Level = Literal["info", "warning", "error"]
Chapter = Literal["hazard", "motions", "ground", "response", "regularization", "slope"]


@dataclass(frozen=True)
class Finding:
    """`message` is for the reader of the report; `remedy`, which names keys and files, only for its author.

    `--strict` fails on warnings and errors. A `preliminary` reason puts a notice on the cover.
    """

    level: Level
    code: str
    message: str
    remedy: str = ""
    preliminary: str = ""

    @property
    def text(self) -> str:
        """For the author: the message, and its remedy."""
        return f"{self.message} {self.remedy}".rstrip()

    def results(self) -> dict[str, str]:
        return {"level": self.level, "code": self.code, "message": self.text}


note = partial(Finding, "info")
warning = partial(Finding, "warning")
error = partial(Finding, "error")
