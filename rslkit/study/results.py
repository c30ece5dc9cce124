"""A study as plain values: the content of results.json. docs/commands.md describes it."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import rslkit
from rslkit.study.motions import MotionSet
from rslkit.study.profile import ProfileStudy
from rslkit.study.surface import Surface
from rslkit.study.uncertainty import BAND_NAMES

if TYPE_CHECKING:
    from rslkit.study import Study

Values = dict[str, Any]


def report_results(sites: "list[Study]") -> Values:
    """The results of a single site; of several, their list under `sites`, and all their findings."""
    each = [site_results(study) for study in sites]
    if len(each) == 1:
        return each[0]
    checks = [{**check, "site": values["site"]["name"]} for values in each for check in values["checks"]]
    return {"version": rslkit.__version__, "sites": each, "checks": checks}


def site_results(study: "Study") -> Values:
    setting = study.setting
    values = {
        "version": rslkit.__version__,
        "site": {
            "name": study.name,
            "comune": setting.comune,
            "province": setting.province,
            "region": setting.region,
            "seismic_zone": setting.seismic_zone,
            "wgs84": asdict(study.hazard.wgs84) if study.hazard else None,
            "category": study.category,
        },
        "limit_states": limit_state_results(study),
        "motions": {name: _motions(motions) for name, motions in study.motions.items()},
        "profiles": [_profile(profile) for profile in study.profiles],
        "preliminary": list(study.preliminary),
        "checks": [finding.results() for finding in study.findings],
    }
    if study.slope:
        values["slope"] = study.slope.results()
    return values


def limit_state_results(study: "Study") -> Values:
    """With no subsoil category, what depends on it is null."""
    values = {}
    for name, state in study.limit_states.items():
        found = study.simplified.coefficients[name] if study.simplified else None
        dependent = {key: getattr(found, key, None) for key in ("ss", "cc", "st", "tb", "tc")}
        values[name] = {**asdict(state.hazard), **dependent, "st": study.st, "td": state.bedrock.td}
    return values


def _motions(motions: MotionSet) -> Values:
    return {
        "source": motions.source,
        "compatible": motions.fit.compatible,
        "ratio_min": motions.fit.ratio_min,
        "ratio_max": motions.fit.ratio_max,
        "records": [{"file": one.info.file, "scale": one.scale, "pga": one.pga} for one in motions.records],
    }


def _profile(profile: ProfileStudy) -> Values:
    return {
        "name": profile.name,
        "vs_eq": profile.subsoil.vs_eq,
        "category": profile.subsoil.category,
        "limit_states": {name: _surface(surface) for name, surface in profile.surfaces.items()},
        "uncertainty": {name: found.results() for name, found in profile.uncertainties.items()},
    }


def _surface(surface: Surface) -> Values:
    run, icms = surface.propagation, surface.icms
    comparison = surface.comparison and {
        **asdict(surface.comparison),
        "shortfalls": list(map(list, surface.shortfalls)),
    }
    return {
        "converged": run.converged if run else None,
        "reliable": run.reliable if run else None,
        "strain_ratio": run.strain_ratio if run else None,
        "max_strain": run.max_strain if run else None,
        "percentile": surface.percentile,
        "pga": surface.mean.pga,
        "fa": icms.fa if icms else None,
        "fv": icms.fv if icms else None,
        "fa_bands": dict(zip(BAND_NAMES, surface.bands.values(), strict=True)),
        "enveloped": surface.enveloped,
        "regularized": surface.regularized.parameters,
        "design": surface.design.parameters,
        "comparison": comparison,
        "periods": surface.mean.periods.tolist(),
        "mean_spectrum": surface.mean.values.tolist(),
    }
