"""A study as lines of the summary: one for each design action, so usually one. docs/batch.md has the columns."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rslkit.study import Study
    from rslkit.study.design import Design
    from rslkit.study.profile import ProfileStudy

Line = dict[str, Any]


def site_lines(study: "Study") -> Iterator[Line]:
    point = study.hazard.wgs84 if study.hazard else None
    for design in study.designs:
        profile = design.profile
        surfaces = profile.surfaces if profile and design.approach == "response" else {}
        runs = {name: surface.propagation for name, surface in surfaces.items() if surface.propagation}
        failed = [name for name, run in runs.items() if not run.converged]
        line = {
            "status": "error" if failed else "ok",
            "message": _message(study, failed),
            "site": study.name,
            "profile": design.name,
            "latitude": point and point.latitude,
            "longitude": point and point.longitude,
            "vs_eq": profile and profile.subsoil.vs_eq,
            "category": profile.category if profile else study.category,
            "approach": design.approach,
            "motions": " ".join(dict.fromkeys(study.motion_set(name).source for name in runs)),
            "percentile": next((surface.percentile for surface in surfaces.values()), None),
            "converged": not failed if runs else None,
            "reliable": all(run.reliable for run in runs.values()) if runs else None,
            "preliminary": bool(study.preliminary),
            "findings": " ".join(dict.fromkeys(one.code for one in study.findings if one.level != "info")),
        }
        for name, action in design.actions.items():
            values = {"ag": action.state.hazard.ag}
            if name not in failed and design.approach != "bedrock":
                values |= (_response(profile, name) if profile and surfaces else {}) | _design(design, name)
            line |= {f"{name}_{key}": value for key, value in values.items()}
        yield line


def _message(study: "Study", failed: list[str]) -> str:
    sentences = [f"L'analisi non converge ({', '.join(failed)}): quei risultati sono omessi."] if failed else []
    if study.preliminary:
        sentences.append(f"PRELIMINARE: {'; '.join(reason.rstrip('.') for reason in study.preliminary)}.")
    sentences += [one.message for one in study.findings if one.level == "error" and not one.preliminary]
    return " ".join(dict.fromkeys(sentences))


def _response(profile: "ProfileStudy", name: str) -> Line:
    from rslkit.study.uncertainty import BAND_NAMES, PERCENTILES

    surface = profile.surface(name)
    icms, bands = surface.icms, {f"fa_{band.replace('.', '').replace('-', '_')}": band for band in BAND_NAMES}
    values = {"pga": surface.mean.pga, "fa": icms and icms.fa, "fv": icms and icms.fv}
    values |= dict(zip(bands, surface.bands.values(), strict=True))
    values |= {f"regularized_{key}": value for key, value in surface.regularized.parameters.items()}
    if found := profile.uncertainties.get(name):
        for column, key in {"regularized_amax": "amax", **bands}.items():
            levels = zip(PERCENTILES, found.spreads[key].percentiles, strict=True)
            values |= {f"{column}_p{level}": value for level, value in levels}
    return values


def _design(design: "Design", name: str) -> Line:
    action = design.actions[name]
    shape = action.horizontal
    values = {"amax": shape.anchor, "s": shape.anchor / action.state.hazard.ag}
    values |= {key: getattr(shape, key) for key in ("f0", "tb", "tc", "td")}
    return {f"design_{key}": value for key, value in values.items()}
