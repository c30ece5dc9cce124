"""The commands that do one step, with no study folder."""

import math
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from rslkit.cli.terminal import JsonOption, figure, print_json, print_table, say
from rslkit.errors import InputError

File = Annotated[Path, typer.Argument(metavar="FILE", help="Il file da leggere.")]
Units = Annotated[str | None, typer.Option(help="g, m/s2 o cm/s2, se il file non lo dice.")]

_FLAGS = {"latitude": "--lat", "longitude": "--lon", "soil_category": "--soil"}


def hazard(
    lat: Annotated[str, typer.Option(help="Latitudine, in gradi decimali o sessagesimali.")],
    lon: Annotated[str, typer.Option(help="Longitudine.")],
    datum: Annotated[str, typer.Option(help="WGS84 o ED50.")] = "WGS84",
    interpolation: Annotated[
        str, typer.Option(help="weighted (media ponderata) o ruled (superficie rigata).")
    ] = "weighted",
    nominal_life: Annotated[str, typer.Option(help="Vita nominale, in anni.")] = "50",
    use_class: Annotated[str, typer.Option(help="Classe d'uso, da I a IV.")] = "II",
    soil: Annotated[str, typer.Option(help="Categoria di sottosuolo, da A a E.")] = "A",
    topography: Annotated[str, typer.Option(help="Categoria topografica, da T1 a T4.")] = "T1",
    height_ratio: Annotated[str, typer.Option(help="h/H: 0 al piede del rilievo, 1 in cresta.")] = "1",
    as_json: JsonOption = False,
) -> None:
    """Pericolosità di base e coefficienti di normativa in un punto."""
    from pydantic import ValidationError

    from rslkit.checks import review
    from rslkit.project import Project
    from rslkit.project.messages import first_problem
    from rslkit.project.schema import FORMAT, Settings
    from rslkit.study import Study
    from rslkit.study.results import limit_state_results

    site = {"latitude": lat, "longitude": lon, "datum": datum, "interpolation": interpolation}
    site |= {"soil_category": soil, "topography": topography, "height_ratio": height_ratio}
    structure = {"nominal_life": nominal_life, "use_class": use_class}
    try:
        settings = Settings.model_validate({"format": FORMAT, "site": site, "structure": structure})
    except ValidationError as error:
        key, cause = first_problem(error, Settings)
        raise InputError(cause, place=_FLAGS.get(str(key[-1]), f"--{key[-1]}".replace("_", "-"))) from None
    study = Study(Project(Path(), "", {}, (settings,)))
    try:
        states = limit_state_results(study)
    except InputError as error:
        raise InputError(error.cause, place="--lat e --lon") from None
    findings = review(study, "hazard")
    for finding in findings:
        say(finding.message)  # its remedy names keys of a project file
    if as_json:
        nodes = study.hazard.nodes if study.hazard else ()
        checks = [finding.results() for finding in findings]
        print_json(
            {
                "limit_states": states,
                "comune": study.setting.comune,
                "nodes": list(map(asdict, nodes)),
                "checks": checks,
            }
        )
        return
    print(study.setting.label)
    headings = ["", "TR [anni]", "ag [g]", "F0", "Tc* [s]", "Ss", "Cc", "St", "TB [s]", "TC [s]", "TD [s]"]
    print_table(
        headings, [[name, *(figure(v, 0 if k == "tr" else 3) for k, v in row.items())] for name, row in states.items()]
    )


def record(
    file: File,
    units: Units = None,
    dt: Annotated[str | None, typer.Option(help="Il passo in secondi, per un file di una sola colonna.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Legge un accelerogramma e ne mostra i dati e le misure di intensità."""
    from rslkit.motions.intensity import intensity_measures
    from rslkit.readers.records import read_record

    step = None if dt is None else _number(dt, "--dt")
    motion = read_record(file, units=units, dt=step)
    if step is not None and not math.isclose(step, motion.dt, rel_tol=1e-3):
        say(f"Avviso: --dt non è usato, perché il file ha il suo passo, di {figure(motion.dt)} s.")
    measures = intensity_measures(motion)
    for warning in motion.warnings:
        say(f"Avviso: {warning}")
    if as_json:
        sampling = {"npts": motion.npts, "dt": motion.dt}
        print_json({**sampling, **asdict(measures), **asdict(motion.info), "warnings": list(motion.warnings)})
        return
    info = motion.info
    _print_values(
        {
            "Evento": " ".join(filter(None, (info.event or info.event_id, info.date, info.time))),
            "Magnitudo": info.magnitude,
            "Distanza epicentrale [km]": info.distance,
            "Stazione e componente": f"{info.station} {info.component}".strip(),
            "Categoria di sottosuolo": info.ground_class,
            "Campioni": motion.npts,
            "Passo [s]": motion.dt,
            "PGA [g]": measures.pga,
            "PGV [m/s]": measures.pgv,
            "Intensità di Arias [m/s]": measures.arias,
            "Durata significativa [s]": measures.significant_duration,
            "Intensità di Housner [m]": measures.housner,
        }
    )


def profile(
    file: File,
    reference_depth: Annotated[str, typer.Option(help="La profondità da cui parte Vs,eq, in metri.")] = "0",
    curves: Annotated[Path | None, typer.Option(help="Il file delle curve, per controllarne i nomi.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Vs,eq e categoria di sottosuolo di una stratigrafia."""
    from rslkit.ntc.categories import classify
    from rslkit.readers.profile import read_layers, read_profile, read_velocities
    from rslkit.readers.table import MissingColumnError

    depth = _number(reference_depth, "--reference-depth")
    try:
        soil, weighed = read_profile(file, curves) if curves else read_layers(file), True
    except MissingColumnError:
        if curves:
            raise
        soil, weighed = read_velocities(file), False
    try:
        subsoil = classify(soil, depth)
    except InputError as error:
        raise InputError(error.cause, place="--reference-depth") from None
    for warning in soil.warnings:
        say(f"Avviso: {warning}")
    layers = [
        {
            "thickness": layer.thickness if math.isfinite(layer.thickness) else None,
            "vs": layer.vs,
            "unit_weight": layer.unit_weight if weighed else None,
            "damping": layer.damping,
            "description": layer.description,
        }
        for layer in soil.layers
    ]
    if as_json:
        print_json({"vs_eq": subsoil.vs_eq, "category": subsoil.category, "depth": subsoil.depth, "layers": layers})
        return
    rows = [
        [str(n), figure(float(top)), figure(layer.thickness).replace("inf", "∞"), figure(layer.vs)]
        for n, (top, layer) in enumerate(zip(soil.tops, soil.layers, strict=True), 1)
    ]
    print_table(["Strato", "Tetto [m]", "Spessore [m]", "Vs [m/s]"], rows)
    print(f"Vs,eq = {figure(subsoil.vs_eq, 2)} m/s; categoria: {subsoil.category or 'nessuna'}. {subsoil.reason}")


def regularize(
    file: File,
    ag: Annotated[str, typer.Option(help="ag su roccia, in g.")],
    method: Annotated[str, typer.Option(help="ord55, ord55_amax o peak.")] = "ord55",
    f0: Annotated[str | None, typer.Option(help="F0 su roccia, per il metodo peak.")] = None,
    tb: Annotated[str | None, typer.Option(help="TB imposto, per il metodo peak.")] = None,
    tc: Annotated[str | None, typer.Option(help="TC imposto, per il metodo peak.")] = None,
    column: Annotated[str | None, typer.Option(help="La colonna, se il file ha più spettri.")] = None,
    units: Units = None,
    as_json: JsonOption = False,
) -> None:
    """Riporta alla forma di normativa uno spettro medio, calcolato con qualunque programma."""
    from rslkit import regularization
    from rslkit.readers.spectrum import read_spectrum

    free = {key: _number(text, f"--{key}") for key, text in {"f0": f0, "tb": tb, "tc": tc}.items() if text is not None}
    on_rock, spectrum = _number(ag, "--ag"), read_spectrum(file, column, units)
    try:
        found = regularization.regularize(spectrum, on_rock, method.lower(), **free)
    except InputError as error:
        raise InputError(error.cause, error.file or file.name, error.place) from None
    values = found.parameters
    if as_json:
        print_json(values)
    else:
        print_table(["amax [g]", "S", "F0", "TB [s]", "TC [s]", "TD [s]"], [[figure(v, 3) for v in values.values()]])


def _number(text: str, flag: str) -> float:
    from rslkit.readers.numbers import parse_number

    try:
        return parse_number(text)
    except InputError as error:
        raise InputError(error.cause, place=flag) from None


def _print_values(values: dict[str, Any]) -> None:
    for name, value in values.items():
        if value is not None and value != "":
            print(f"{name}: {figure(value) if isinstance(value, float) else value}")
