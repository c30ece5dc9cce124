"""Values laid over the project file: dotted keys, and the entries of `[[sites]]`."""

import copy
import tomllib
from collections.abc import Mapping
from typing import Any

from rslkit.errors import InputError
from rslkit.project.document import split_key
from rslkit.project.schema import Settings


def parse_value(text: str) -> Any:
    """What was typed after `KEY=`: a list, a table, quoted text or a truth value as in TOML; nothing removes the key.

    Numbers stay text, which the schema reads with either decimal mark; so the title `007` keeps its zeros.
    """
    text = text.strip()
    if text[:1] in ("[", "{", '"', "'") or text in ("true", "false"):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            if text[0] == "[" and text[-1] == "]" and "," in text:  # Windows shells strip the quotes of ["A","B"]
                return [item.strip() for item in text[1:-1].split(",")]
    return text or None


def overridden(values: Mapping[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `values` with each dotted key set, or removed where the new value is None."""
    result = copy.deepcopy(dict(values))
    for name, value in overrides.items():
        key = split_key(str(name))
        if not key:
            raise InputError("manca il nome della chiave. Scrivere per esempio site.topography=T2.")
        node: Any = result
        for part, following in zip(key, (*key[1:], None), strict=True):
            if isinstance(node, list) and isinstance(part, int) and part <= len(node):
                if part == len(node):
                    node.append({})
            elif not (isinstance(node, dict) and isinstance(part, str)):
                cause = "non corrisponde al progetto. Gli elenchi si numerano da zero, come in profiles[0].water_table."
                raise InputError(cause, place=f"chiave «{name}»")
            if following is None:
                node[part] = copy.deepcopy(value)
                if value is None:
                    del node[part]
            elif isinstance(part, int):
                node = node[part]
            elif value is None and part not in node:
                break
            else:
                node = node.setdefault(part, [] if isinstance(following, int) else {})
    return result


def site_values(shared: Mapping[str, Any], entry: Mapping[str, Any]) -> dict[str, Any]:
    """The file as one of its `[[sites]]` sees it: its tables merge with the file's, its other keys with [site]."""
    tables = {key: value for key, value in entry.items() if key in Settings.model_fields}
    own = {key: value for key, value in entry.items() if key not in tables}
    return _merged(_merged(shared, tables), {"site": own})


def _merged(base: Mapping[str, Any], top: Mapping[str, Any]) -> dict[str, Any]:
    both = {key for key in top if isinstance(base.get(key), dict) and isinstance(top[key], dict)}
    return {**base, **top, **{key: _merged(base[key], top[key]) for key in both}}
