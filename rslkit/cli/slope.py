"""The command that checks a slope section."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rslkit.cli.terminal import JsonOption, figure, print_json, print_table, say, tell
from rslkit.errors import InputError

if TYPE_CHECKING:
    from rslkit.study.slope import SlopeStudy

_VERDICTS = {True: "verificato", False: "NON VERIFICATO", None: "-"}


def slope(
    section: Annotated[Path, typer.Argument(metavar="SEZIONE", help="Il file TOML della sezione.")],
    kh: Annotated[str | None, typer.Option(help="kh dei casi sismici, al posto di quello del file.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Stabilità di un pendio. Un caso sismico senza kh lo prende dallo studio della stessa cartella."""
    from rslkit.checks.slope import review_slope
    from rslkit.study.slope import MissingActionError, check_slope

    try:
        study = check_slope(section, kh=None if kh is None else _coefficient(kh))
    except MissingActionError:
        if (owned := _in_its_study(section)) is None:
            raise
        study = owned
    findings = list(review_slope(study))
    for finding in findings:
        tell(finding)
    if as_json:
        print_json({**study.results(), "checks": [finding.results() for finding in findings]})
        return
    rows = []
    for case in study.cases:
        values = (case.kh, 4), (case.fs, 3), (case.required, 2), (case.critical_kh, 3)
        ends = (figure(x, 2) for x, _ in (case.critical.exit, case.critical.entry))
        figures = ("-" if value is None else figure(value, decimals) for value, decimals in values)
        rows.append([case.name, *figures, *ends, _VERDICTS[case.verified]])
    print_table(["Caso", "kh", "Fs", "Richiesto", "kh critico", "x valle [m]", "x monte [m]", "Esito"], rows)


def _coefficient(text: str) -> float:
    from rslkit.readers.numbers import to_number

    value = to_number(text)
    if value is None or not 0 <= value <= 1:
        raise InputError(f"«{text}» non è un numero fra 0 e 1. Scrivere per esempio 0.12.", place="--kh")
    return value


def _in_its_study(section: Path) -> "SlopeStudy | None":
    from rslkit.project import PROJECT_FILE
    from rslkit.study import Study

    section = section.expanduser()
    if not section.with_name(PROJECT_FILE).is_file():
        return None
    for study in Study(section.with_name(PROJECT_FILE)).sites:
        if study.settings.slope and study.project.path(study.settings.slope.section).samefile(section):
            say(f"L'azione sismica viene dallo studio in {PROJECT_FILE} ({study.name}).")
            return study.slope
    return None
