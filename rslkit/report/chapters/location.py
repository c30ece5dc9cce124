"""The site's place, seismic zone and source zone."""

from collections.abc import Iterator

from rslkit.hazard.zones import RETURN_PERIOD, ZONES, Zone, map_band, zone_of_ag
from rslkit.report.chapters import maps
from rslkit.report.chapters.common import marked, numbers, side_by_side
from rslkit.report.content import MISSING, Content, Item, Markup, Number, Row, Table
from rslkit.report.show import sentences
from rslkit.study import Study

_SEISMICITY = {"1": "alta", "2": "media", "3": "bassa", "4": "molto bassa"}
_LONGEST_LIST = 120  # comuni: a list for one province is printed whole


def site(study: Study) -> Iterator[Item | None]:
    setting, hazard, given = study.setting, study.hazard, study.settings.site
    names = {"Comune": setting.comune, "Provincia": setting.province, "Regione": setting.region}
    rows: list[Row] = [[heading, text] for heading, text in {**names, "Codice ISTAT": setting.istat}.items() if text]
    for datum, point in (("WGS84", hazard.wgs84), ("ED50", hazard.ed50)) if hazard else ():
        rows.append([f"Latitudine ({datum}) [°]", Number(point.latitude, 6)])
        rows.append([f"Longitudine ({datum}) [°]", Number(point.longitude, 6)])
    if given.altitude is not None:
        rows.append(["Altitudine [m s.l.m.]", Number(given.altitude, 2)])
    yield sentences("ubicazione", setting=setting, hazard=hazard, site=given, tabulated=bool(rows))
    if rows:
        yield Table("sito", "Dati del sito.", [["Dato", "Valore"]], rows, align="ll")
    yield maps.location_map(study)


def seismic_zone(study: Study) -> Iterator[Item]:
    setting = study.setting
    ag = study.hazard.at(RETURN_PERIOD).ag if study.hazard else None
    mapped = {"band": map_band(ag), "zone_of_ag": zone_of_ag(ag)} if ag else {}
    with_list = 3 <= len(setting.zone_list) <= _LONGEST_LIST
    yield sentences("zona_sismica", setting=setting, ag=ag, with_list=with_list, **mapped)
    rows = [
        marked(
            [zone.name, _SEISMICITY[zone.name], _range(zone), Number(zone.anchor, 2)], zone.name in setting.seismic_zone
        )
        for zone in ZONES
    ]
    header = [
        "Zona",
        "Sismicità",
        Markup("a~g~ con probabilità di superamento del 10 % in 50 anni [g]"),
        "Accelerazione orizzontale massima convenzionale [g]",
    ]
    yield Table("zone", "Zone sismiche (OPCM 3274/2003 e OPCM 3519/2006).", [header], rows, align="cccc")
    if with_list:
        listed = [marked([one.comune, one.zone], one == setting.listed_zone) for one in setting.zone_list]
        folded = side_by_side(listed, 3)
        yield Table("comuni", "Zona sismica dei comuni.", [["Comune", "Zona"] * 3], folded, align="lc" * 3, small=True)


def source_zone(study: Study) -> Iterator[Item | None]:
    if study.setting.source_zone is None:
        return
    zone, distance = study.setting.source_zone
    yield sentences("zs9", zone=zone, distance=distance)
    row: Row = [zone.name or MISSING, str(zone.number), Number(zone.mw_max, 2), Number(distance, 0)]
    header = ["Zona sismogenetica ZS9", "Numero", Markup("M~w,max~"), "Distanza dal sito [km]"]
    yield Table("zs9", "Zona sismogenetica di riferimento.", [header], [row], align="lccc")
    yield maps.source_zone_map(study)


def _range(zone: Zone) -> Content:
    low, high = numbers(2, zone.above, zone.up_to)
    if zone.up_to is None:
        return (Markup("a~g~ > "), low)
    return (*((low, " < ") if zone.above else ()), Markup("a~g~ ≤ "), high)
