"""What the schema found wrong, said in Italian."""

import difflib
import typing

from pydantic import BaseModel, ValidationError

from rslkit.errors import InputError
from rslkit.project.document import Key
from rslkit.project.fields import tables_in
from rslkit.readers.text import quoted
from rslkit.units import italian

_BOUNDS = {
    "greater_than": ("gt", "maggiore di"),
    "greater_than_equal": ("ge", "almeno"),
    "less_than": ("lt", "minore di"),
    "less_than_equal": ("le", "al più"),
}
_KINDS = {
    "float": "serve un numero",
    "finite": "serve un numero finito",
    "int": "serve un numero intero",
    "bool": "scrivere true oppure false",
    "string": "serve un testo fra virgolette",
    "tuple": "serve un elenco fra parentesi quadre (una sezione ripetibile si apre con le parentesi doppie, [[così]])",
    "dict": "serve una sezione, [così], con le sue chiavi",
    "model": "serve una sezione, [così], con le sue chiavi",
}


def first_problem(error: ValidationError, model: type[BaseModel]) -> tuple[Key, str]:
    """The key at fault and the cause. A misspelt key comes first, since it explains the key that is missing."""
    problem = min(error.errors(), key=lambda entry: entry["type"] != "extra_forbidden")
    key = tuple(part for part in problem["loc"] if part != "[key]")
    kind, context, value = problem["type"], problem.get("ctx", {}), problem["input"]
    shown = quoted(str(value).lower() if isinstance(value, bool) else str(value))
    if kind == "extra_forbidden":
        return key, f"chiave sconosciuta. {_suggestion(model, key)}"
    if kind == "missing" and isinstance(key[-1], int):
        return key[:-1], "servono due valori fra parentesi quadre, per esempio [0.15, 2.0]."
    if kind == "missing":
        return key, "manca, ed è obbligatoria. Aggiungerla."
    if kind == "value_error":
        cause = context["error"]
        return key, cause.cause if isinstance(cause, InputError) else str(cause)
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", " o ").replace("'", '"')
        return key, f"{shown} non è ammesso. Scrivere {choices}."
    if kind in _BOUNDS:
        name, words = _BOUNDS[kind]
        return key, f"{shown} è fuori dai limiti: il valore deve essere {words} {italian(context[name])}."
    if kind in ("too_long", "string_too_long"):
        what = "caratteri" if kind == "string_too_long" else "valori (i decimali si scrivono con il punto)"
        return key, f"sono ammessi al più {context['max_length']} {what}."
    if kind == "too_short":
        return key, "l'elenco è vuoto o troppo corto."
    if kind == "string_pattern_mismatch":
        return key, f"{shown} non ha la forma prevista. Confrontarlo con gli esempi della guida."
    if isinstance(value, dict | list):
        shown = "il contenuto"
    return key, f"{shown} non è valido: {_KINDS.get(kind.split('_')[0], 'controllare il valore')}."


def _suggestion(model: type[BaseModel], key: Key) -> str:
    name = str(key[-1])
    table = model
    for part in key[:-1]:
        if isinstance(part, str) and part in table.model_fields:
            table = next(tables_in(table.model_fields[part].annotation), table)
    known = {field.lower(): field for field in table.model_fields}
    if table is model and "site" in known:
        known["sites"] = "sites"
    homes = [
        f"[[{section}]]" if typing.get_origin(field.annotation) is tuple else f"[{section}]"
        for section, field in model.model_fields.items()
        if any(name in inner.model_fields for inner in tables_in(field.annotation))
    ]
    if homes and name.lower() not in known:
        return f"«{name}» va scritta nella sezione {' o '.join(homes)}."
    if nearest := difflib.get_close_matches(name.lower(), known, n=1):
        return f"Forse si intendeva «{known[nearest[0]]}»."
    return f"Le chiavi ammesse sono: {', '.join(known.values())}."
