"""The input motions and the calculated ones as two columns of text."""

from collections.abc import Iterator, Sequence

from rslkit.motions.record import Record
from rslkit.report.exports.export import Export, folder_of, lines, plain, topography, two_columns
from rslkit.study import Study
from rslkit.units import italian

_TIME_DECIMALS = range(2, 9)
_PRELIMINARY = "STUDIO PRELIMINARE: vedere LEGGIMI.txt."


def accelerograms(study: Study) -> Iterator[Export]:
    notices = [_PRELIMINARY] * bool(study.preliminary)
    for name, motions in study.motions.items():
        kind = "simulato" if motions.source == "simulated" else "registrato e già scalato"
        description = f"Accelerogramma di ingresso, {kind}, su roccia affiorante e pianeggiante."
        yield from _files(f"{name}_substrato", motions.records, description, notices)
    without_st = topography(study.st, included=False)
    motion = "di affioramento" if study.settings.analysis.output_motion == "outcrop" else "interno al deposito"
    for profile in study.profiles:
        for name, surface in profile.surfaces.items():
            if surface.propagation is None:
                continue
            stem, responses = f"{folder_of(profile)}{name}", surface.propagation.responses
            description = f"Accelerogramma calcolato al piano campagna. {without_st}"
            yield from _files(f"{stem}_superficie", [one.surface for one in responses], description, notices)
            if depth := profile.settings.reference_depth:
                description = (
                    f"Accelerogramma calcolato al piano di riferimento, a {italian(depth)} m di profondità, come moto "
                    f"{motion}: a questa quota si riferiscono gli spettri. {without_st}"
                )
                yield from _files(f"{stem}_riferimento", [one.output for one in responses], description, notices)


def _files(stem: str, records: Sequence[Record], description: str, notices: list[str]) -> Iterator[Export]:
    """The heading holds none of the user's text, which a reader could take for a unit or a time step."""
    remarks = (f"# {plain(remark.replace('è', 'e’').replace('à', 'a’'))}" for remark in (description, *notices))
    heading = lines([*remarks, "tempo (s)\taccelerazione (g)"])
    for number, record in enumerate(records, 1):
        decimals = next((count for count in _TIME_DECIMALS if round(record.dt, count) == record.dt), _TIME_DECIMALS[-1])
        yield Export(
            f"accelerogrammi/{stem}_{number}.txt",
            heading + two_columns(record.times, record.acceleration, (f"%.{decimals}f", "%.5e")),
            description,
            f"da {record.info.file}" + f" × {italian(record.scale, 3)}" * (record.scale != 1),
        )
