"""Published sections: ACADS (1989) and Fredlund and Krahn (1977), as the Slide2 verification manual gives them."""

from dataclasses import replace

import numpy as np

from rslkit.slope.analysis import Slope
from rslkit.slope.section import Material, PileRow, Section, Surcharge
from tests.reference import printed

GROUND = ((20, 25), (30, 25), (50, 35), (70, 35))
ACADS_1A = Section((GROUND,), (Material(20, 3, 19.6),), base=20)
LEAST_FORM = """method = "spencer"
surfaces = "circular"
kh = 0.15
kv = 0

[[layers]]
top = [[20, 25], [30, 25], [50, 35], [70, 35]]
unit_weight = 20
cohesion = 3
friction_angle = 19.6
"""
ACADS_1C = Section(
    (
        GROUND,
        ((20, 25), (30, 25), (40, 27), (50, 29), (54, 31), (70, 31)),
        ((20, 25), (30, 25), (40, 27), (52, 24), (70, 24)),
    ),
    (Material(19.5, 0, 38), Material(19.5, 5.3, 23), Material(19.5, 7.2, 20)),
    base=20,
)
ACADS_3B = Section(
    (((20, 27.75), (43, 27.75), (67.5, 40), (84, 40)), ((20, 27), (84, 27)), ((20, 26.5), (84, 26.5))),
    (Material(18.84, 28.5, 20), Material(18.84, 0, 10), Material(18.84, 28.5, 20)),
    base=20,
)
ACADS_3B_SURFACE = ((41.85, 27.75), (44, 26.5), (63.5, 27), (73.31, 40))
# In feet and pounds
FREDLUND_KRAHN = Section(
    (((0, 60), (60, 60), (140, 20), (180, 20)),), (Material(120, 600, 20),), base=0, water_unit_weight=62.4
)
FREDLUND_KRAHN_RU = replace(FREDLUND_KRAHN, materials=(Material(120, 600, 20, ru=0.25),))
FREDLUND_KRAHN_WET = replace(FREDLUND_KRAHN, water_table=((0, 40), (140, 20), (180, 20)))

# Surfaces on Castelnovo's section. Its report prints none: these are trial surfaces, solved with xslope.
VALLE_STATIC = ((10.06, 30.30), (11.57, 30.24), (15.66, 31.62), (17.67, 33.43))
VALLE_SEISMIC = ((10.04, 30.30), (11.57, 30.25), (15.65, 31.37), (18.39, 33.43))
MONTE_STATIC = (
    *((83.32, 33.43), (91.7, 32.96), (98.89, 32.04), (104.67, 33.4)),
    *((107.8, 34.47), (119.33, 38.8), (121.43, 40.23), (126.4, 46.34)),
)
MONTE_SEISMIC = (
    *((88.33, 33.43), (90.09, 32.77), (99, 31.86), (101.23, 32.21)),
    *((116.72, 37.76), (121.03, 39.52), (123.7, 42.14), (126.38, 46.34)),
)


def castelnovo(strengths, pile_force):
    """Section EE from the report's tables, with its "M2" or "characteristic" strengths."""
    lines = {}
    for row in printed("castelnovo", "slope_geometry"):
        lines.setdefault(row["surface"], []).append((float(row["X_m"]), float(row["Y_m"])))
    columns = ("gamma_kN_m3", "c_kPa", "phi_deg", "cu_kPa", "gamma_sat_kN_m3")
    strata = printed("castelnovo", f"slope_strata_{strengths}")
    outlines = tuple(map(tuple, lines.values()))
    return Section(
        outlines[:6],
        tuple(Material(*(float(row[column]) for column in columns)) for row in strata),
        outlines[6:],
        tuple((float(row["X_m"]), float(row["Y_m"])) for row in printed("castelnovo", "slope_water_table")),
        (Surcharge((20, 86), (10, 10)), Surcharge((90, 98), (10, 10))),
        (PileRow((89.7, 37.83), 15, force=pile_force),),
        base=0,
    )


def random_slope(random):
    """Two soils, either way round, with or without water and a load on the crest; and a kh."""
    height, toe = random.uniform(5, 20), 40.0
    crest = toe + height / np.tan(np.radians(random.uniform(18, 45)))
    end = crest + 50
    ground = ((0, 0), (toe, 0), (crest, height), (end, height))
    second = ((0, -random.uniform(0.5, 4)), (toe, -0.5), (end, height * random.uniform(-0.2, 0.8)))
    soils = tuple(
        Material(weight, random.uniform(3, 30), random.uniform(15, 35), saturated_unit_weight=weight + 1.5)
        for weight in random.uniform(17, 21, 2)
    )
    water = ((0, -1), (toe, -0.3), (crest, height * 0.5), (end, height * 0.6)) if random.random() < 0.6 else ()
    loads = (Surcharge((crest + 1, crest + 9), tuple(random.uniform(0, 40, 2))),) if random.random() < 0.5 else ()
    section = Section((ground, second), soils, water_table=water, surcharges=loads, base=-25)
    return section.mirrored() if random.random() < 0.5 else section, random.choice([0, 0.1, 0.2])


def least_fs(section, method, surfaces, kh=0.0, kv=0.0):
    return Slope(section, method).analyse(surfaces, kh, kv).slips[0].fs
