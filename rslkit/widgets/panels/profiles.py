"""A panel that shows one profile at one limit state."""

from rslkit.ntc.limit_states import LIMIT_STATES
from rslkit.project.document import Key
from rslkit.report.content import Notice
from rslkit.study import Study
from rslkit.study.profile import ProfileStudy
from rslkit.widgets.frame import Panel
from rslkit.widgets.layout import Selector
from rslkit.widgets.session import Session


class ProfilePanel(Panel):
    def __init__(self, session: Session) -> None:
        self.profile = Selector(self, "profile", "Profilo")
        self.state = Selector(self, "state", "Stato limite mostrato")
        super().__init__(session)

    @property
    def count(self) -> int:
        profiles = self.draft.get(("profiles",))
        return len(profiles) if isinstance(profiles, list) else 0

    @property
    def shown_state(self) -> str:
        return self.state.value or "SLV"

    def key(self, *inner: str) -> Key:
        return ("profiles", self.profile.index, *inner)

    def adapt(self) -> None:
        names = (self.draft.get(("profiles", index, "name")) or "senza nome" for index in range(self.count))
        self.profile.offer([f"{number}. {name}" for number, name in enumerate(names, 1)])
        chosen = str(self.draft.get(("analysis", "limit_states")) or "").upper()
        states = [name for name in LIMIT_STATES if name in chosen] or list(LIMIT_STATES)
        self.state.offer(states, default=states.index("SLV") if "SLV" in states else len(states) - 1)

    def shown_profile(self, study: Study) -> ProfileStudy | None:
        return study.profiles[self.profile.index] if self.profile.index < len(study.profiles) else None

    def lack_of_response(self, study: Study) -> Notice | None:
        """Why there is no site response to show."""
        profile = self.shown_profile(study)
        if profile is None:
            return Notice(
                "info", "Lo studio non ha un profilo: vale l'approccio semplificato. Il profilo si crea nel notebook 3."
            )
        if self.shown_state not in profile.states:
            return Notice("info", f"Questo profilo non ha una risposta sismica locale allo {self.shown_state}.")
        return None
