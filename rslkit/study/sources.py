"""Where the motions of each limit state come from, as the project says: a set, a library, or a simulation."""

from typing import TYPE_CHECKING

from rslkit.errors import InputError
from rslkit.project.document import Key, split_key
from rslkit.readers.library import Library, read_library
from rslkit.study.motions import MotionSet, chosen_set, criteria_for, given_set, simulated_set

if TYPE_CHECKING:
    from rslkit.study import Study


class Sources:
    """Each library is read once, and each set made once."""

    def __init__(self, study: "Study") -> None:
        self._study = study
        self._given = study.settings.motions
        self._libraries: dict[str, Library] = {}
        self._sets: dict[str, MotionSet] = {}

    def library(self, source: str) -> Library:
        if source not in self._libraries:
            path = self._study.project.path(source)
            self._libraries[source] = read_library(path, units=self._given.units, dt=self._given.dt)
        return self._libraries[source]

    def motion_set(self, name: str) -> MotionSet:
        if name not in self._sets:
            try:
                self._sets[name] = self._make(name)
            except InputError as error:
                if error.file:
                    raise
                raise self._study.error(self._key_at_fault(name, error), f"allo {name}, {_opened(error)}") from None
        return self._sets[name]

    def _make(self, name: str) -> MotionSet:
        given, state, earthquake = self._given, self._study.limit_states[name], self._study.scenarios[name]
        criteria = criteria_for(given, earthquake)
        if name in given.files:
            return given_set(state, self.library(given.files[name]), criteria)
        if given.library:
            return chosen_set(state, self.library(given.library), criteria)
        if earthquake is None:
            raise InputError(
                "senza coordinate né accelerogrammi serve il terremoto di scenario. Indicare «magnitude» e «distance»."
            )
        return simulated_set(state, earthquake, criteria, given.seed)

    def _key_at_fault(self, name: str, error: InputError) -> Key:
        if error.place and error.place.startswith("motions."):  # one of the criteria
            return split_key(error.place)
        if name in self._given.files:
            return "motions", name
        return ("motions", "library") if self._given.library else ("disaggregation",)


def _opened(error: InputError) -> str:
    return error.cause[:1].lower() + error.cause[1:]
