"""What the notebooks call. Each item is displayed once, in a form for JupyterLab and a form for the renderer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.report.content import (
    Authored,
    Chart,
    Heading,
    Item,
    Markup,
    Notice,
    Number,
    Table,
    Text,
    escape,
    pieces,
)
from rslkit.report.display import payload, preview
from rslkit.report.display.images import SVG, decode_image
from rslkit.report.templates import blaming, environment, read_text
from rslkit.units import PERCENT, italian_list

if TYPE_CHECKING:
    from jinja2 import Environment


@dataclass
class _Settings:
    decimal: str = ","
    template_folders: tuple[Path, ...] = ()


_settings = _Settings()


def configure(decimal: str = ",", template_folders: Sequence[Path] = ()) -> None:
    """Set this notebook's decimal mark, and the folders whose templates take the place of the shipped ones."""
    _settings.decimal = decimal
    _settings.template_folders = tuple(map(Path, template_folders))


def decimal_mark() -> str:
    return _settings.decimal


def show(*items: Item | Iterable[Any] | None) -> None:
    """Put items in the notebook, and so in the report. `None` is skipped, and iterables are shown in order."""
    from IPython.display import display

    for item in items:
        if isinstance(item, Item):
            if not isinstance(item, Text) or item.markdown.strip():
                display(bundle(item), raw=True)
        elif isinstance(item, str):
            show(Text(escape(item)))
        elif item is not None:
            show(*item)


def bundle(item: Item) -> dict[str, str]:
    """The notebook output that stands for `item`, by media type."""
    mark = decimal_mark()
    carried: payload.Payload
    match item:
        case Chart():
            from rslkit.report.plotting import to_svg

            image = decode_image(to_svg(item.figure), item.label)
            carried = payload.Illustration(item.label, item.caption, item.width)
            data = {"text/html": preview.figure(image, item.caption, item.width, mark), SVG: image.data.decode()}
        case Authored():
            path = Path(item.path).absolute()
            carried = payload.Section(read_text(path), str(path))
            data = {"text/markdown": preview.authored(carried.markdown, path.parent)}
        case Table():
            carried, data = item, {"text/html": preview.table(item, mark)}
        case Notice():
            carried, data = item, {"text/html": preview.notice(item, mark)}
        case Text():
            carried, data = item, {"text/markdown": preview.markdown(item.markdown, mark)}
        case Heading():
            title = preview.markdown(_markup(item.content), mark)
            carried, data = item, {"text/markdown": f"{'#' * item.level} {title}"}
    return {**data, payload.MEDIA_TYPE: payload.dumps(carried)}


def sentences(name: str, /, **context: object) -> Text:
    """Fill `templates/testi/NAME.md.j2`. Every `{{ value }}` is shown as typed, unless it is `Markup`."""
    file = f"testi/{name}.md.j2"
    with blaming(file, _settings.template_folders):
        return Text(_environment(_settings.template_folders).get_template(file).render(context).strip())


@cache
def _environment(folders: tuple[Path, ...]) -> "Environment":
    # With autoescape on, Jinja marks what macros and {% set %} blocks give, so that it is not escaped a second time.
    jinja = environment(folders, autoescape=True, finalize=_finalize)
    jinja.filters.update(n=_number, m=_maths_number, pct=_percent, elenco=_listed)
    return jinja


def _finalize(value: Any) -> object:
    import markupsafe

    return markupsafe.Markup(_markup(value))


def _markup(value: Any) -> Markup:
    if hasattr(type(value), "__html__"):
        return Markup(value)
    if isinstance(value, Text):
        return Markup(value.markdown)
    if isinstance(value, Number):
        return Markup(value.text(decimal_mark()))
    if isinstance(value, float):
        return Markup(f"{value:.6g}".replace(".", decimal_mark()))
    if value is None or isinstance(value, tuple):
        return Markup("".join(map(_markup, pieces(value))))
    return escape(value)


def _number(value: float | None, decimals: int = 0) -> Markup:
    return _markup(Number(None if value is None else float(value), decimals))


def _maths_number(value: float | None, decimals: int = 0) -> Markup:
    text = _number(value, decimals)
    return Markup("-" * text.startswith("-") + rf"\text{{{text.removeprefix('-')}}}")


def _percent(value: float | None, decimals: int = 0) -> Markup:
    """The number alone, with no sign after it."""
    return _number(None if value is None else value * PERCENT, decimals)


def _listed(values: Iterable[object], conjunction: str = "e") -> Markup:
    return Markup(italian_list([_markup(value) for value in values], f" {conjunction} "))
