"""New values in a TOML file, with its comments, layout, encoding and line ends kept."""

import codecs
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import InlineTable, Table

from rslkit.errors import InputError
from rslkit.project.changes import applied
from rslkit.project.document import Key, parse_toml
from rslkit.readers.text import decode

_MARKED = ((codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be"))


def edited_toml(text: str, changes: Mapping[Key, Any], file: str) -> str:
    """`text` with each key set, or removed where its value is None. The result is read back before it is trusted."""
    expected = applied(parse_toml(text, file), changes)
    try:
        document = tomlkit.parse(text if text.endswith("\n") else f"{text}\n")
        for key, value in changes.items():
            _put(document, key, value)
        result = document.as_string()
        if _filled(parse_toml(result, file)) == _filled(expected):
            return result
    except (TOMLKitError, ValueError):
        pass
    raise InputError("è scritto in una forma che non si riesce a modificare senza danni. Correggerlo a mano.", file)


def encoded_like(text: str, original: bytes | None) -> bytes:
    """With the original's line ends and encoding; in UTF-8 with a mark, for Excel, where there is none that serves."""
    if original is None:
        return text.encode("utf-8" if text.isascii() else "utf-8-sig")
    if b"\r" in original:
        text = text.replace("\n", "\r\n")
    for mark, encoding in _MARKED:
        if original.startswith(mark):
            return mark + text.encode(encoding)
    try:
        original.decode("utf-8")
        return text.encode("utf-8")
    except UnicodeDecodeError:
        pass
    try:
        narrow = text.encode("cp1252")
        if decode(narrow, "") == decode(text.encode("utf-8"), ""):
            return narrow
    except (UnicodeEncodeError, InputError):
        pass
    return text.encode("utf-8-sig")


def _put(document: tomlkit.TOMLDocument, key: Key, value: Any) -> None:
    node: Any = document
    for depth, part in enumerate(key):
        present = part < len(node) if isinstance(part, int) else part in node
        if present and depth < len(key) - 1:
            node = node[part]
            continue
        if value is None:
            if present:
                del node[part]
            return
        for inner in reversed(key[depth + 1 :]):
            value = [value] if isinstance(inner, int) else {inner: value}
        if present:
            node[part] = _inline(value)
        elif isinstance(part, int):
            node.append(_inline(value) if isinstance(node, tomlkit.items.Array) else _entry(value))
        elif node is document:
            node[part] = value
        else:
            _add(node, part, _inline(value))
        return


def _add(table: Any, name: str, value: Any) -> None:
    """After the table's last key: the comments below that belong to what follows."""
    body = table.value.body if isinstance(table, Table) else []
    trailing: list[Any] = []
    while body and body[-1][0] is None and not isinstance(body[-1][1], tomlkit.items.Null):
        trailing.insert(0, body.pop())
    table[name] = value
    body += trailing


def _entry(values: Mapping[str, Any]) -> Table:
    table = tomlkit.table()
    table.update({name: _inline(value) for name, value in values.items()})
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, dict):
        table: InlineTable = tomlkit.inline_table()
        table.update({name: _inline(one) for name, one in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return value


def _filled(value: Any) -> Any:
    """Without empty tables, which TOML's dotted keys cannot spell."""
    if isinstance(value, dict):
        return {name: kept for name, one in value.items() if (kept := _filled(one)) != {}}
    return list(map(_filled, value)) if isinstance(value, list) else value
