"""The review of a study. Each chapter has a module of its name, whose `review` yields its findings."""

from importlib import import_module
from typing import TYPE_CHECKING, get_args

from rslkit.checks.finding import Chapter, Finding

if TYPE_CHECKING:
    from rslkit.study import Study

__all__ = ["Finding", "review"]


def review(study: "Study", *chapters: Chapter) -> tuple[Finding, ...]:
    """The findings of some chapters, which calculates no more of the study than they need; by default, of all."""
    from rslkit.checks import unused

    found: list[Finding] = []
    for chapter in chapters or get_args(Chapter):
        found += [*import_module(f"rslkit.checks.{chapter}").review(study), *unused.review(study, chapter)]
    return tuple(found)
