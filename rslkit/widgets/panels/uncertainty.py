"""The Monte Carlo analysis of a profile."""

from typing import Any

from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.project.keys import default_of
from rslkit.report.chapters import uncertainty
from rslkit.report.chapters.common import label_of
from rslkit.report.content import Notice, Table
from rslkit.study import Study
from rslkit.study.uncertainty import uncertain_states
from rslkit.widgets.controls import Choice, Control, Entry, Pair, Ticks
from rslkit.widgets.frame import Layout, View
from rslkit.widgets.layout import group, heading, hint, show_if, tick
from rslkit.widgets.panels.profiles import ProfilePanel

_TABLE = ("uncertainty",)
_SIGMAS = {
    "vs_sigma": "σ~ln~ di V~S~ [-]",
    "thickness_sigma": "σ~ln~ degli spessori [-]",
    "bedrock_sigma": "σ~ln~ del substrato [-]",
    "curve_sigma": "σ~ln~ delle curve [-]",
    "damping_sigma": "σ~ln~ smorzamento [-]",
}
_DESIGN = {None: "quello del profilo di base", 50: "50° percentile", 84: "84° percentile"}
_CALM = 0.8  # s without edits before the realisations start


class Switch(Control):
    """Turned on, it proposes no dispersion: that is the author's to state."""

    def load(self) -> None:
        self.display(self.draft.get(_TABLE) is not None)

    def store(self, *typed: Any) -> None:
        self.session.rejected.clear()
        self.draft.set(
            _TABLE,
            (self.draft.saved(_TABLE) or {"realisations": default_of((*_TABLE, "realisations"))}) if typed[0] else None,
        )


class Uncertainty(ProfilePanel):
    title = "4 Spettri"
    notebook = "4_regularization"
    slots = (("state", "full"), ("chart", "full"), ("percentiles", "full"), ("others", "full"))

    def build(self) -> Layout:
        self.switch = Switch(self, "uncertainty", "", tick("Stima l'incertezza, e mettila in relazione"), size="full")
        self.switch.listen()
        self._fields = group(
            self.profile,
            self.state,
            *(Entry(self, (*_TABLE, key), label) for key, label in _SIGMAS.items()),
            Pair(self, (*_TABLE, "bedrock_range"), "Oppure substrato fra [m]"),
            hint("Deviazioni standard del logaritmo naturale: 0,15 vale circa ±15 %."),
            Entry(self, (*_TABLE, "realisations"), "Realizzazioni"),
            Entry(self, (*_TABLE, "seed"), "Seme"),
            Ticks(self, (*_TABLE, "limit_states"), "Stati limite (se nessuno, lo SLV)", LIMIT_STATES, if_absent=()),
            Choice(self, (*_TABLE, "design_percentile"), "Spettro di progetto", _DESIGN, size="full"),
        )
        return [group(heading("Incertezza (Monte Carlo)"), self.switch, self._fields)], []

    def adapt(self) -> None:
        super().adapt()
        show_if(self._fields, self.draft.get(_TABLE) is not None)

    def view(self, study: Study) -> View:
        profile, name, given = self.shown_profile(study), self.shown_state, study.settings.uncertainty
        if given is None:
            yield (
                "state",
                Notice(
                    "info",
                    "L'analisi è facoltativa: ripete il calcolo su profili estratti a caso attorno a quello di base.",
                ),
            )
            return
        if (lack := self.lack_of_response(study)) or profile is None:
            yield "state", lack
            return
        if name not in uncertain_states(profile):
            yield "state", Notice("info", f"L'incertezza di questo profilo non è calcolata allo {name}.")
            return
        yield "state", Notice("info", f"Calcolo di {given.realisations} realizzazioni…")
        yield _CALM
        yield "chart", uncertainty.main_figure(profile.uncertainty(name))
        tables = {one.label: one for one in uncertainty.section(study) if isinstance(one, Table)}
        yield "percentiles", tables[label_of("incertezza-valori", profile, name)]
        yield "others", [tables.get(label_of(f"incertezza-{key}", profile)) for key in ("categorie", "effetti")]
        yield "state", None


PANEL = Uncertainty
