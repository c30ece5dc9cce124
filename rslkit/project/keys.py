"""One key of the schema at a time: its default, and the check of a value typed for it."""

from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from rslkit.errors import InputError
from rslkit.project.document import Key
from rslkit.project.fields import tables_in
from rslkit.project.messages import first_problem
from rslkit.project.schema import Settings


def default_of(key: Key) -> Any:
    """None for a key that has none."""
    field = _field(Settings, key)
    return None if field.is_required() else _plain(field.default)


def checked(key: Key, typed: Any, model: type[BaseModel] = Settings) -> Any:
    """What the schema reads in `typed`, as it would be written in the file. None leaves the key out."""
    if typed is None:
        return None
    try:
        return _plain(_adapter(model, key).validate_python(typed))
    except ValidationError as error:
        raise InputError(first_problem(error, model)[1]) from None


@cache
def _adapter(model: type[BaseModel], key: Key) -> TypeAdapter[Any]:
    field = _field(model, key)
    kind: Any = Annotated[(field.annotation, *field.metadata)] if field.metadata else field.annotation
    return TypeAdapter(kind)


def _field(model: type[BaseModel], key: Key) -> FieldInfo:
    """Indexes and the names of limit states pick an entry, not a field."""
    for part in key[:-1]:
        if isinstance(part, str) and part in model.model_fields:
            model = next(tables_in(model.model_fields[part].annotation), model)
    return model.model_fields[str(key[-1])]


def _plain(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_plain(one) for one in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
