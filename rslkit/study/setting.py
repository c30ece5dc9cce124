"""Where a site stands: its comune, seismic zone, source zone and history."""

from dataclasses import dataclass

from rslkit.hazard.site import SiteHazard
from rslkit.hazard.zs9 import SourceZone, nearest_zone
from rslkit.project import Project, schema
from rslkit.readers.history import History, read_history
from rslkit.readers.zones import ZoneEntry, find_zone, read_zone_list


@dataclass(frozen=True)
class Setting:
    """The comune is the declared one, else that of the coordinates. What is unknown is empty or None."""

    comune: str
    province: str
    province_code: str
    region: str
    istat: str
    seismic_zone: str
    zone_list: tuple[ZoneEntry, ...]
    listed_zone: ZoneEntry | None  # the comune's row in the user's list of zones
    source_zone: tuple[SourceZone, float] | None  # the nearest, and its distance in km
    history: History | None

    @property
    def label(self) -> str:
        province = self.province_code or self.province
        return f"{self.comune} ({province})" if self.comune and province else self.comune


def setting(project: Project, site: schema.Site, hazard: SiteHazard | None) -> Setting:
    from rslkit.hazard.places import find_comuni

    place = hazard.place if hazard else None
    if site.comune:
        named = find_comuni(site.comune, site.province) or find_comuni(site.comune)
        place = place if place in named else named[0] if len(named) == 1 else None
    comune = place.comune if place else site.comune
    province = place.province if place else site.province
    entries = read_zone_list(project.source(site.zone_list)) if site.zone_list else ()
    listed = find_zone(entries, comune, place.istat if place else "", province) if entries and comune else None
    return Setting(
        comune=comune,
        province=province,
        province_code=place.province_code if place else "",
        region=place.region if place else "",
        istat=place.istat if place else "",
        seismic_zone=site.seismic_zone or (listed.zone if listed else ""),
        zone_list=entries,
        listed_zone=listed,
        source_zone=nearest_zone(hazard.wgs84) if hazard else None,
        history=read_history(project.source(site.history)) if site.history else None,
    )
