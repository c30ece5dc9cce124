"""The regularisation of the mean spectra, and their comparison with the code's."""

from typing import Any

from rslkit.report.chapters import comparison, introduction
from rslkit.report.chapters.common import label_of
from rslkit.report.content import Table
from rslkit.study import Study
from rslkit.study.surface import ASSUMED_PERIODS
from rslkit.units import italian
from rslkit.widgets.controls import Choice, Entry, Pair
from rslkit.widgets.frame import Layout, View
from rslkit.widgets.layout import group, heading, hint, show_if
from rslkit.widgets.panels.profiles import ProfilePanel

_METHODS = {
    "ord55": "Ordinanza 55, con TD da ag",
    "ord55_amax": "Ordinanza 55, con TD da amax",
    "peak": "Sul picco, con TB e TC liberi",
}


class Method(Choice):
    """Only one method has free corners: leaving it drops them."""

    def store(self, *typed: Any) -> None:
        super().store(*typed)
        for index in range(len(self.draft.get(("profiles",)) or ()) if self.value != "peak" else 0):
            if self.draft.get(("profiles", index, "corners")):
                self.draft.set(("profiles", index, "corners"), None)
                self.panel.say("I valori imposti di TB e TC sono stati tolti: questo metodo li calcola.")


class Regularization(ProfilePanel):
    title = "4 Spettri"
    notebook = "4_regularization"
    slots = (("chart", "full"), ("parameters", "full"), ("verdict", "full"), ("findings", "full"))

    def build(self) -> Layout:
        self.method = Method(self, ("analysis", "regularization"), "Metodo", _METHODS, size="full")
        self._corners = group(
            Entry(self, lambda: self.key("corners", self.shown_state, "tb"), "T~B~ [s]", "automatico"),
            Entry(self, lambda: self.key("corners", self.shown_state, "tc"), "T~C~ [s]", "automatico"),
        )
        side = group(
            self.profile,
            self.state,
            heading("Regolarizzazione"),
            self.method,
            self._corners,
            heading("Confronto con la normativa"),
            Pair(self, ("structure", "periods"), "T~min~ e T~max~ [s]", [italian(one) for one in ASSUMED_PERIODS]),
            hint(
                "Sono il minore e il maggiore dei periodi propri dell'opera. Se mancano si assumono quelli in grigio."
            ),
        )
        return [side], []

    def adapt(self) -> None:
        super().adapt()
        corners = self.draft.get(self.key("corners"))
        show_if(self._corners, self.count and (self.method.value == "peak" or corners or self.session.rejected))

    def view(self, study: Study) -> View:
        profile, name = self.shown_profile(study), self.shown_state
        if (lack := self.lack_of_response(study)) or profile is None:
            yield "chart", lack
            return
        yield "chart", comparison.comparison_chart(profile, {name: profile.surface(name)})
        label = label_of("regolarizzati", profile)
        yield (
            "parameters",
            [one for one in comparison.regularized(study) if isinstance(one, Table) and one.label == label],
        )
        yield "verdict", comparison.verdicts(profile, profile.surfaces) if profile.category else None
        yield "findings", list(introduction.findings(study, "regularization"))

    def check(self, study: Study) -> object:
        edited = [one for one in study.profiles if self.draft.is_edited(("profiles", one.index, "corners"))]
        return [one.surface(name) for one in edited for name in one.settings.corners if name in one.states]


PANEL = Regularization
