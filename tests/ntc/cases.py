"""The reference reports' printed tables, as numbers."""

import math

import numpy as np

from rslkit.hazard.parameters import Hazard
from rslkit.soil.profile import Layer, Profile
from tests.reference import printed

STATES = ("SLO", "SLD", "SLV", "SLC")


def column(site, table, name):
    return np.array([float(row[name]) for row in printed(site, table)])


def row_of(site, table, key):
    """The numbers of the row whose first cell is `key`."""
    [row] = [row for row in printed(site, table) if next(iter(row.values())) == key]
    return numbers(row)


def numbers(row):
    return {name: float(text) for name, text in row.items() if text.lstrip("-").replace(".", "", 1).isdigit()}


def hazard_of(row):
    return Hazard(row.get("TR_years", math.nan), row["ag_g"], row["F0"], row["Tc_star_s"])


def ground(*layers):
    """A profile from (thickness, Vs) pairs and the Vs of the half-space."""
    *soil, rock = layers
    return Profile((*(Layer(thickness, vs, 20.0) for thickness, vs in soil), Layer(math.inf, rock, 22.0)))


def printed_profile(site, microzone=None):
    rows = printed(site, "soil_profiles" if microzone else "soil_profile")
    *soil, rock = [row for row in rows if row.get("microzone") == microzone]
    pairs = [(float(row["thickness_m"]), float(row["Vs_m_s"])) for row in soil]
    return ground(*(pair for pair in pairs if pair[0]), float(rock["Vs_m_s"]))
