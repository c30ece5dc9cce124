"""The disaggregation, the accelerograms and the criteria that choose among them."""

from collections.abc import Iterator, Sequence
from typing import Any

import ipywidgets as w

from rslkit.errors import InputError
from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.readers.disaggregation import read_disaggregation
from rslkit.readers.table import Pasted, Stored
from rslkit.readers.text import decode
from rslkit.report.chapters import introduction, records
from rslkit.report.chapters.disaggregation import draw_matrix
from rslkit.report.content import Chart, Content, Markup, Notice, Number
from rslkit.report.plotting import new_figure
from rslkit.study import Study
from rslkit.study.motions import MotionSet
from rslkit.units import PERCENT
from rslkit.widgets.controls import Choice, Entry, KeyControl, Pair, Ticks
from rslkit.widgets.frame import Layout, Panel, View
from rslkit.widgets.layout import Selector, group, heading, hint
from rslkit.widgets.records import RecordList, add_records
from rslkit.widgets.upload import Upload

_SCALING = {"pga": "ad ag", "spectrum": "sullo spettro", "none": "nessuna"}
_UNITS = {None: "dal file", "g": "g", "m/s2": "m/s²", "cm/s2": "cm/s²"}


class Matrix(KeyControl):
    """The text of INGV's table for the limit state shown."""

    _original: bytes | None = None
    _is_text = True

    @property
    def edited(self) -> bool:
        return super().edited or str(self.value) in self.draft.files

    def load(self) -> None:
        name, self._original, self._is_text = str(self.value or ""), None, True
        try:
            self._original = self.draft.on_disk(name) if name else None
            text = self.draft.files[name].text if name in self.draft.files else decode(self._original or b"", name)
        except InputError:
            text, self._is_text = "", False
        self.inputs[0].placeholder = "Incollare qui la tabella" if self._is_text else f"Dal file {name}"
        self.display(text)

    def store(self, *typed: Any) -> None:
        if not typed[0].strip():
            self.put(None)
            return
        read_disaggregation(Pasted(typed[0]))
        name, original = self.value, self._original
        if not (name and self._is_text and self.draft.uses_of(name) == 1):
            name, original = self.draft.free_name(f"disaggregazione_{self.key[-1]}.txt"), None
            self.put(name)
        self.draft.write(name, typed[0], original)


class Disaggregation(Panel):
    title = "2 Accelerogrammi"
    notebook = "2_disaggregation"
    slots = (("verdict", "full"), ("fit", "broad"), ("matrix", "narrow"), ("findings", "full"))

    def build(self) -> Layout:
        self.state = Selector(self, "state", "Stato limite mostrato")
        self.records = RecordList(self)
        self.upload = Upload(self, "Carica file o zip…", self._take_library, multiple=True)
        self.upload_set = Upload(self, "Carica un gruppo…", self._take_set, multiple=True)
        table = w.Textarea(rows=3)
        scenario = group(
            self.state,
            heading("Disaggregazione"),
            Matrix(
                self, lambda: ("disaggregation", self._state), "Tabella INGV di questo stato limite", table, size="full"
            ),
            Entry(self, ("disaggregation", "magnitude"), "Oppure magnitudo M~w~"),
            Entry(self, ("disaggregation", "distance"), "e distanza [km]"),
        )
        sources = group(
            heading("Accelerogrammi"),
            Entry(self, ("motions", "library"), "Archivio da cui scegliere", "segnali simulati"),
            self.upload,
            Entry(self, lambda: ("motions", self._state), "Oppure gruppo già scelto", "nessuno"),
            self.upload_set,
            hint(f"Al più {self.upload.megabytes} MB per volta. Un index.csv aggiunge i metadati."),
            Choice(self, ("motions", "units"), "Unità", _UNITS),
            Entry(self, ("motions", "dt"), "Passo [s]", "dal file"),
        )
        criteria = group(
            heading("Criteri di scelta"),
            Ticks(self, ("motions", "classes"), "Categorie di sottosuolo delle stazioni", "ABCDE"),
            Pair(self, ("motions", "magnitude"), "Magnitudo M~w~"),
            Pair(self, ("motions", "distance"), "Distanza [km]"),
            Pair(self, ("motions", "periods"), "Periodi [s]"),
            Pair(self, ("motions", "tolerance"), "Tolleranza −, + [%]", percent=True),
            Choice(self, ("motions", "scaling"), "Scalatura", _SCALING),
            Pair(self, ("motions", "scale_limits"), "Fattori di scala [-]"),
            Entry(self, ("motions", "count"), "Numero di segnali"),
            Choice(self, ("motions", "one_per_event"), "Segnali per evento", {True: "uno solo", False: "anche più"}),
        )
        return [scenario, sources, criteria], [self.records.widget]

    def adapt(self) -> None:
        self.state.offer(LIMIT_STATES, default=LIMIT_STATES.index("SLV"))

    def view(self, study: Study) -> View:
        name = self._state
        if name not in study.limit_states:
            raise InputError(f"lo studio non ha la pericolosità dello {name}. Scegliere un altro stato limite.")
        yield "matrix", _matrix_chart(study, name)
        self.records.show(study, name, None)
        motions = study.motion_set(name)
        self.records.show(study, name, motions)
        yield "verdict", list(_verdict(study, name, motions))
        yield "fit", records.compatibility_chart(name, motions)
        yield "findings", list(introduction.findings(study, "motions"))

    @property
    def _state(self) -> str:
        return self.state.value or "SLV"

    def _take_library(self, files: Sequence[Stored]) -> str:
        return add_records(self.draft, ("motions", "library"), "accelerogrammi", files)

    def _take_set(self, files: Sequence[Stored]) -> str:
        return add_records(self.draft, ("motions", self._state), f"accelerogrammi_{self._state}", files, anew=True)


def _matrix_chart(study: Study, name: str) -> Chart | Notice:
    if name not in study.matrices:
        return Notice("info", f"Per lo {name} non c'è una tabella di disaggregazione.")
    figure, axes = new_figure(height=2.8, width=0.6)
    draw_matrix(axes, name, study.matrices[name])
    return Chart("", "Disaggregazione: contributi, valore medio (stella) e intervalli dello scenario.", figure)


def _verdict(study: Study, name: str, motions: MotionSet) -> Iterator[Notice]:
    fit = motions.fit
    least, most = (Number(ratio * PERCENT, 1) for ratio in (fit.ratio_min, fit.ratio_max))
    signals = f"{len(motions.records)} segnali {'simulati' if motions.source == 'simulated' else 'registrati'}"
    outcome = Markup(f"**{name}: gruppo {'compatibile' if fit.compatible else 'NON compatibile'}.** ")
    text: tuple[Content, ...] = (outcome, f"La media di {signals} va dal ", least, " al ", most, " % del riferimento.")
    if scenario := study.scenarios[name]:
        text += (" Scenario: M = ", Number(scenario.magnitude, 2), ", R = ", Number(scenario.distance, 2), " km.")
    yield Notice("info" if fit.compatible else "error", text)
    if motions.selection and not fit.compatible:
        yield Notice("warning", motions.selection.explanation)


PANEL = Disaggregation
