"""The layers of a profile, and its response."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from rslkit.errors import InputError
from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.readers.curves import read_curves
from rslkit.readers.table import Stored
from rslkit.report.chapters import code_spectra, introduction, response, soil
from rslkit.report.chapters.drawing import REFERENCE, STATE_STYLE, draw_code, draw_each, finish_spectra, legend
from rslkit.report.content import Chart, Content, Markup, Notice, Number
from rslkit.report.plotting import new_figure
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.study.surface import Surface
from rslkit.units import PERCENT
from rslkit.widgets.controls import Choice, Entry, Ticks
from rslkit.widgets.frame import Layout, View
from rslkit.widgets.layer_table import LayerTable
from rslkit.widgets.layers import Layers
from rslkit.widgets.layout import group, heading, show_if
from rslkit.widgets.panels.hazard import category_choice
from rslkit.widgets.panels.profiles import ProfilePanel
from rslkit.widgets.results import first
from rslkit.widgets.upload import Upload, store

_METHODS = {"equivalent_linear": "lineare equivalente", "linear": "lineare", "simplified": "solo semplificato"}
_CALM = 0.25  # s without edits before the figures that follow the spectrum are drawn


class Propagation(ProfilePanel):
    title = "3 Sottosuolo"
    notebook = "3_propagation"
    slots = (
        ("summary", "full"),
        ("column", "half"),
        ("spectrum", "half"),
        ("transfer", "full"),
        ("depth", "full"),
        ("findings", "full"),
    )

    def build(self) -> Layout:
        self.layers = Layers(self, self.key)
        self.upload = Upload(self, "Importa gli strati…", self.layers.take)
        self.upload_curves = Upload(self, "Carica le curve…", self._take_curves)
        self._own = group(
            self.profile,
            Entry(self, lambda: self.key("name"), "Nome"),
            self.upload,
            self.button("Togli il profilo", self.remove),
            Entry(self, lambda: self.key("water_table"), "Profondità falda [m]", "assente"),
            Entry(self, lambda: self.key("reference_depth"), "Piano di riferimento [m]"),
            Entry(self, lambda: self.key("curves"), "File di curve proprie", "nessuno"),
            self.upload_curves,
            self.layers.layer,
            self.layers.slider,
        )
        ground = group(heading("Sottosuolo"), category_choice(self), self.button("Nuovo profilo", self.add), self._own)
        analysis = group(
            heading("Analisi"),
            Ticks(
                self, ("analysis", "limit_states"), "Stati limite della relazione", LIMIT_STATES, if_absent=LIMIT_STATES
            ),
            self.state,
            Choice(self, ("analysis", "method"), "Metodo", _METHODS),
            Entry(self, ("analysis", "strain_ratio"), "γ~eff~/γ~max~ [-]", "dalla magnitudo"),
        )
        return [ground, analysis], [self.layers.widget]

    def adapt(self) -> None:
        super().adapt()
        show_if(self._own, self.count)
        show_if(self.layers.widget, self.count)

    def view(self, study: Study) -> View:
        profile, name = self.shown_profile(study), self.shown_state
        if profile is None:
            text = "Senza un profilo vale l'approccio semplificato, con la categoria di sottosuolo dichiarata."
            yield "summary", Notice("info", text)
            yield "spectrum", first(Chart, code_spectra.simplified(study))
            return
        if name not in profile.states:
            yield "summary", [_summary(profile), self.lack_of_response(study)]
            yield "column", soil.column_chart(profile).figure
            yield "spectrum", first(Chart, code_spectra.simplified(study))
        else:
            try:
                surface = profile.surface(name)
            except InputError:  # Vs,eq needs no curves and no records
                yield "summary", _summary(profile)
                yield "column", soil.column_chart(profile).figure
                raise
            yield "spectrum", _spectra(profile, surface)
            yield "summary", _summary(profile, surface)
            yield "column", soil.column_chart(profile).figure
            yield _CALM
            if run := surface.propagation:
                yield "transfer", response.amplification_chart(profile, {name: run})
                yield "depth", response.depth_chart(profile, {name: run}) if profile.soil.layers[1:] else None
        yield _CALM
        yield "findings", list(introduction.findings(study, "ground", "response"))

    def check(self, study: Study) -> object:
        return [one.soil for one in study.profiles if one.settings.layers in self.draft.files]

    def add(self) -> None:
        name, index = self.draft.free_name("stratigrafia.csv"), self.count
        self.draft.set(("profiles", index), {"layers": name})
        self.draft.write(name, LayerTable().text, None)
        self.profile.offer([str(number) for number in range(self.count)], index)

    def remove(self) -> None:
        self.draft.set(self.key(), None)
        self.session.rejected.clear()
        self.say("Il profilo è tolto dallo studio; i suoi file restano nella cartella.")

    def _take_curves(self, files: Sequence[Stored]) -> str:
        names = read_curves(files[0])
        self.draft.set(self.key("curves"), store(self.draft, files[0]))
        return f"Curve lette, da scegliere nella tabella degli strati: {', '.join(names)}."


def _summary(profile: ProfileStudy, surface: Surface | None = None) -> Notice:
    subsoil, declared = profile.subsoil, profile.study.settings.site.soil_category
    text: tuple[Content, ...] = (Markup("V~S,eq~ = "), Number(subsoil.vs_eq, 2), " m/s: ")
    text += (Markup(f"**categoria {subsoil.category}**" if subsoil.category else "**nessuna categoria**"),)
    text += (f" (dichiarata: {declared}). " if declared and declared != subsoil.category else ". ",)
    if surface is None:
        return Notice("info", text)
    text += (f"{surface.state.name}: PGA media ", Number(surface.mean.pga, 3), " g")
    if run := surface.propagation:
        text += (", deformazione massima ", Number(run.max_strain * PERCENT, 3), " %")
    return Notice("info", (*text, ".")) if surface.reliable else Notice("error", (*text, ". Analisi NON VALIDA."))


def _spectra(profile: ProfileStudy, surface: Surface) -> Figure:
    name = surface.state.name
    figure, axes = new_figure(height=3.2, width=0.7, top=0.1)
    if surface.propagation:
        draw_each(axes, surface.mean.periods, surface.propagation.spectra, "Singoli segnali")
    label = f"{surface.percentile}° percentile" if surface.percentile else "Media"
    axes.plot(
        surface.mean.periods,
        surface.mean.values,
        color=STATE_STYLE[name]["color"],
        linewidth=1.7,
        label=f"{label}, {name}",
    )
    axes.plot(surface.input.periods, surface.input.values, label="Ingresso", **{**REFERENCE, "linestyle": ":"})
    if surface.code:
        draw_code(axes, surface.code, label=f"NTC 2018, cat. {profile.category}", **REFERENCE)
    finish_spectra(axes, quantity="Accelerazione spettrale [g]", longest=2)
    legend(axes)
    return figure


PANEL = Propagation
