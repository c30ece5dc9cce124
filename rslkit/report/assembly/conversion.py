"""From an executed notebook to the passages that go in the report, with nbconvert and `notebook.md.j2`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rslkit.report.display import payload
from rslkit.report.execution.notebook_files import import_nbformat
from rslkit.report.templates import blaming, environment

if TYPE_CHECKING:
    from nbformat import NotebookNode

_TEMPLATE = "notebook.md.j2"
_HIDDEN_TAGS = {"no-report", "verifica", "parameters", "injected-parameters"}
_SEPARATOR = "\x1e"


@dataclass(frozen=True)
class Origin:
    """Where a passage was written: the name for messages, and where its pictures are."""

    name: str
    folders: tuple[Path, ...]
    attachments: dict[str, dict[str, str]]


@dataclass(frozen=True)
class Passage:
    """`kind` is a media type. The image of a shown figure is the passage that follows it."""

    kind: str
    text: str
    origin: Origin


class Converter:
    def __init__(self, template_folders: Sequence[Path]) -> None:
        import_nbformat()
        from nbconvert.exporters import TemplateExporter
        from nbconvert.preprocessors import TagRemovePreprocessor

        self._folders = template_folders
        jinja = environment(template_folders)
        jinja.filters["passage"] = lambda text, kind: (
            f"{_SEPARATOR}{kind}\n{text.replace(_SEPARATOR, '')}{_SEPARATOR}\n"
        )
        jinja.globals["ITEM"] = payload.MEDIA_TYPE

        class Exporter(TemplateExporter):
            def _load_template(self) -> Any:  # ours, rather than any in the user's Jupyter folders
                return jinja.get_template(_TEMPLATE)

            def _get_conf(self) -> dict[str, Any]:
                return {}

            def _validate_preprocessor(self, *_: object) -> None:
                """The notebook was validated when it was read."""

        self._exporter = Exporter(default_preprocessors=[], exclude_input=True)
        remover = TagRemovePreprocessor(remove_cell_tags=_HIDDEN_TAGS)
        self._exporter.register_preprocessor(remover, enabled=True)

    def passages(self, notebook: "NotebookNode") -> list[Passage]:
        with blaming(_TEMPLATE, self._folders):
            converted, _ = self._exporter.from_notebook_node(notebook)
        origin = _origin(notebook)
        passages = []
        for index, chunk in enumerate(converted.split(_SEPARATOR)):
            kind, text = chunk.split("\n", 1) if index % 2 else ("text/markdown", chunk)
            if text.strip():
                passages.append(Passage(kind, text, origin))
        return passages


def _origin(notebook: "NotebookNode") -> Origin:
    run = notebook.metadata.get("papermill", {})
    path = Path(run.get("input_path") or "notebook")
    attachments = {name: data for cell in notebook.cells for name, data in cell.get("attachments", {}).items()}
    return Origin(path.name, (path.parent, Path(run.get("cwd", path.parent))), attachments)
