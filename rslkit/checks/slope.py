"""Checks on the stability of the slope."""

from collections.abc import Iterator

from rslkit.checks.finding import Finding
from rslkit.study import Study


def review(study: Study) -> Iterator[Finding]:
    yield from ()
