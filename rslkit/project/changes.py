"""Changes to the values of a TOML file: the new value of each key, or None for a key that goes."""

from collections.abc import Iterator, Mapping
from typing import Any

from rslkit.project.document import Key, dotted
from rslkit.project.fields import path_text
from rslkit.project.overrides import overridden

Values = dict[str, Any]


def value_at(values: Any, key: Key) -> Any:
    """None where there is none."""
    for part in key:
        if isinstance(part, int):
            values = values[part] if isinstance(values, list) and part < len(values) else None
        else:
            values = values.get(part) if isinstance(values, dict) else None
    return values


def applied(values: Values, changes: Mapping[Key, Any]) -> Values:
    return overridden(values, {dotted(key): value for key, value in changes.items()})


def differences(old: Any, new: Any, key: Key = ()) -> Iterator[tuple[Key, Any]]:
    """The smallest changes that turn `old` into `new`, in an order in which they can be applied."""
    if old == new:
        return
    if isinstance(new, dict) and (isinstance(old, dict) or (new and old is None)):
        for name in {**(old or {}), **new}:
            yield from differences(value_at(old, (name,)), new.get(name), (*key, name))
    elif _are_tables(new) and (old is None or _are_tables(old)):
        yield from _list_differences(old or [], new, key)
    else:
        yield key, new


def clashes(origin: Values, current: Values, changes: Mapping[Key, Any]) -> list[Key]:
    """The keys of changes made on `origin` that someone else has since changed in another way."""
    return [
        key
        for key, value in changes.items()
        if value_at(current, key) not in (value_at(origin, key), value)
        or entries_along(current, key) != entries_along(origin, key)
    ]


def texts(values: Any) -> Iterator[str]:
    """Every text among the values: the names of files are among them."""
    if isinstance(values, str):
        yield path_text(values)
    elif isinstance(values, dict | list):
        for value in values.values() if isinstance(values, dict) else values:
            yield from texts(value)


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(entry, dict) for entry in value)


def _list_differences(old: list[Values], new: list[Values], key: Key) -> Iterator[tuple[Key, Any]]:
    old = list(old)
    while len(old) > len(new):
        gone = next((index for index, entry in enumerate(new) if _name(entry) != _name(old[index])), len(new))
        del old[gone]
        yield (*key, gone), None
    for index, entry in enumerate(new):
        yield from differences(old[index], entry, (*key, index)) if index < len(old) else [((*key, index), entry)]


def _name(entry: Any) -> Any:
    return value_at(entry, ("name",)) or value_at(entry, ("layers",))


def entries_along(values: Values, key: Key) -> list[Any]:
    """Which entries the key passes through: an index means another profile once the list has changed."""
    return [_name(value_at(values, key[: depth + 1])) for depth, part in enumerate(key[:-1]) if isinstance(part, int)]
