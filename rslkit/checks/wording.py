"""Pieces of the findings' sentences, which gather limit states, profiles and records into one."""

from collections.abc import Callable, Iterable, Sequence

from rslkit.study.profile import ProfileStudy
from rslkit.units import PERCENT, italian, italian_list

_SHOWN = 6

Fault = tuple[float, str]  # how severe it is, and its figures in words


def listed(items: Iterable[str], last: str = " e ", between: str = ", ") -> str:
    """Each item once; of a long list, the first few and the count of the rest."""
    distinct = list(dict.fromkeys(items))
    if len(distinct) > _SHOWN + 1:
        distinct[_SHOWN:] = [f"altri {len(distinct) - _SHOWN}"]
    return italian_list(list(filter(None, distinct)), last, between)


def cases(items: Iterable[str]) -> str:
    """A list of phrases that may hold commas themselves."""
    return listed(items, "; ", "; ")


def at_states(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return f"{'agli' if len(distinct) > 1 else 'allo'} {listed(distinct)}"


def percent(fraction: float, decimals: int | None = 0) -> str:
    return f"{italian(fraction * PERCENT, decimals)} %"


def span(values: Iterable[float], decimals: int | None = None) -> str:
    """The least and the greatest, or one figure where they print alike."""
    ordered = sorted(values)
    return "-".join(dict.fromkeys(italian(value, decimals) for value in (ordered[0], ordered[-1])))


def where(profiles: Sequence[ProfileStudy], fault: Callable[[ProfileStudy, str], Fault | None]) -> str:
    """For each profile, the limit states that have the fault and the figures of the worst. Empty where none has it."""
    phrases = []
    for profile in profiles:
        found = {name: one for name in profile.states if (one := fault(profile, name))}
        if not found:
            continue
        worst = max(found, key=lambda name: found[name][0])
        place = f" in «{profile.name}»" if len(profile.study.profiles) > 1 else ""
        figures = f"allo {worst}, {found[worst][1]}" if len(found) > 1 else found[worst][1]
        phrases.append(f"{at_states(found)}{place} ({figures})")
    return listed(phrases)
