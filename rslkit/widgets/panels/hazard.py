"""The site, the structure and the report's heading."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as w

from rslkit.errors import InputError
from rslkit.hazard.places import centre_of, comune_names, find_comuni
from rslkit.project.blank import COORDINATES
from rslkit.readers.table import Stored
from rslkit.report.chapters import code_spectra, hazard, introduction, maps
from rslkit.report.content import Chart, Notice, Table
from rslkit.report.display.images import decode_image
from rslkit.study import Study
from rslkit.widgets.controls import Choice, Entry
from rslkit.widgets.frame import Layout, Panel, View
from rslkit.widgets.layout import group, heading
from rslkit.widgets.results import first
from rslkit.widgets.upload import Upload, store

_DEGREE_DECIMALS = 5  # about a metre
_USE = {"I": "I, uso occasionale", "II": "II, ordinaria", "III": "III, rilevante", "IV": "IV, strategica"}
_TOPOGRAPHY = {
    "T1": "T1, fino a 15°",
    "T2": "T2, pendio oltre 15°",
    "T3": "T3, cresta 15°–30°",
    "T4": "T4, cresta oltre 30°",
}


def category_choice(panel: Panel) -> Choice:
    options: dict[str | None, str] = {None: "dalla stratigrafia", **{name: name for name in "ABCDE"}}
    return Choice(panel, ("site", "soil_category"), "Categoria di sottosuolo", options)


class Comune(Entry):
    """In a study that has no coordinates yet, it gives those of the comune's centre."""

    panel: "Hazard"

    def box(self, hint: str) -> w.Widget:
        return w.Combobox(options=comune_names(), placeholder=hint, continuous_update=False)

    def store(self, *typed: Any) -> None:
        super().store(*typed)
        if self.value and all(self.draft.get(key) is None for key in COORDINATES):
            try:
                self.panel.use_centre()
            except InputError as error:
                self.panel.say(error.cause, "warning")


class Hazard(Panel):
    title = "1 Sito"
    notebook = "1_hazard"
    slots = (("map", "broad"), ("cell", "narrow"), ("states", "full"), ("spectra", "full"), ("findings", "full"))

    def build(self) -> Layout:
        site = group(
            heading("Sito"),
            Entry(self, ("site", "latitude"), "Latitudine [°]", "gradi nord"),
            Entry(self, ("site", "longitude"), "Longitudine [°]", "gradi est"),
            Choice(self, ("site", "datum"), "Datum", {"WGS84": "WGS84 (GPS)", "ED50": "ED50"}),
            Choice(
                self,
                ("site", "interpolation"),
                "Interpolazione",
                {"weighted": "media pesata", "ruled": "superficie rigata"},
            ),
            Comune(self, ("site", "comune"), "Comune", "dalle coordinate"),
            Entry(self, ("site", "province"), "Provincia", "dal comune"),
            Entry(self, ("site", "seismic_zone"), "Zona sismica", "per esempio 2"),
            self.button("Centro del comune", self.use_centre),
            Choice(self, ("site", "topography"), "Categoria topografica", _TOPOGRAPHY),
            Entry(self, ("site", "height_ratio"), "Quota sul rilievo h/H [-]"),
            category_choice(self),
        )
        structure = group(
            heading("Opera"),
            Entry(self, ("structure", "nominal_life"), "Vita nominale V~N~ [anni]"),
            Choice(self, ("structure", "use_class"), "Classe d'uso", _USE),
            Entry(self, ("structure", "description"), "Tipo di opera"),
            Entry(self, ("structure", "q"), "Fattore q [-]", "spettri elastici"),
        )
        cover = group(
            heading("Intestazione della relazione"),
            Entry(self, ("report", "title"), "Titolo", size="full"),
            Entry(self, ("report", "subtitle"), "Sottotitolo"),
            Entry(self, ("report", "client"), "Committente"),
            Entry(self, ("report", "author"), "Autore"),
            Entry(self, ("report", "date"), "Data", "oggi"),
            Entry(self, ("report", "logo"), "Logo", "nessuno"),
            Upload(self, "Carica il logo…", self._take_logo),
        )
        return [site, structure, cover], []

    def view(self, study: Study) -> View:
        yield "states", first(Table, hazard.limit_states(study))
        spectra = code_spectra.simplified(study) if study.category else code_spectra.on_rock(study)
        yield "spectra", first(Chart, spectra)
        yield "cell", maps.cell_map(study)
        yield "map", maps.location_map(study)
        yield "findings", [*self._centre_notice(study), *introduction.findings(study, "hazard")]

    def check(self, study: Study) -> object:
        return study.hazard

    def use_centre(self) -> None:
        for key, degrees in zip(COORDINATES, self._centre(), strict=True):
            self.draft.set(key, degrees)
        if self.draft.get(("site", "datum")):
            self.draft.set(("site", "datum"), "WGS84")
        for control in self.controls:
            if getattr(control, "key", None) in COORDINATES:
                self.session.rejected.pop(control, None)

    def _centre(self) -> tuple[float, float]:
        name, province = (str(self.draft.get(("site", key)) or "") for key in ("comune", "province"))
        places = find_comuni(name, province) if name else ()
        if len(places) > 1:
            provinces = ", ".join(place.province for place in places)
            raise InputError(f"Più comuni si chiamano «{name}» ({provinces}). Scrivere la provincia.")
        if not places:
            raise InputError(
                f"Il comune «{name}» non è in elenco. Sceglierlo fra quelli proposti, e controllare la provincia."
            )
        centre = centre_of(places[0])
        return round(centre.latitude, _DEGREE_DECIMALS), round(centre.longitude, _DEGREE_DECIMALS)

    def _centre_notice(self, study: Study) -> list[Notice]:
        try:
            central = self._centre() == (study.settings.site.latitude, study.settings.site.longitude)
        except InputError:
            return []
        text = "Le coordinate sono quelle del centro del territorio comunale: sostituirle con quelle dell'opera."
        return [Notice("warning", text)] * central

    def _take_logo(self, files: Sequence[Stored]) -> str:
        decode_image(files[0].data, files[0].name)
        self.draft.set(("report", "logo"), store(self.draft, files[0]))
        return f"«{files[0].name}» è stato copiato nella cartella dello studio."


PANEL = Hazard
