"""The premise, the author's own sections, and the review's findings."""

from collections.abc import Iterator

from rslkit.checks import review
from rslkit.checks.finding import Chapter
from rslkit.report.content import Authored, Notice, Text
from rslkit.report.outline import subjects
from rslkit.report.show import sentences
from rslkit.study import Study


def premise(study: Study) -> Text:
    has = set().union(*map(subjects, study.sites))
    return sentences("premessa", report=study.settings.report, sites=study.sites, has=has)


def own_section(study: Study, name: str) -> Authored | None:
    """The Markdown file that `[report.sections]` names."""
    file = getattr(study.settings.report.sections, name)
    return Authored(study.project.path(file)) if file else None


def findings(study: Study, *chapters: Chapter) -> Iterator[Notice]:
    """For the author, with their remedies. The report has its own list, in the conclusions."""
    for finding in review(study, *chapters) if chapters else study.findings:
        yield Notice(finding.level, finding.text)
