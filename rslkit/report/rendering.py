"""From executed notebooks to the report's files."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rslkit.errors import InputError
from rslkit.report.assembly import Part, assemble
from rslkit.report.assembly.tree import Cover
from rslkit.report.formats.document import Document
from rslkit.report.formats.docx import to_docx
from rslkit.report.formats.html import to_html
from rslkit.report.formats.pdf import Typesetter
from rslkit.report.formats.xlsx import to_xlsx

FORMATS = ("pdf", "docx", "html")


def render(
    parts: Sequence[Part],
    cover: Cover,
    formats: Iterable[str],
    *,
    decimal: str = ",",
    template_folders: Sequence[Path] = (),
) -> dict[str, bytes]:
    """The report in each of `formats`, written side by side. Among them, "xlsx" gives the workbook of its tables."""
    wanted = list(dict.fromkeys(formats))
    for name in wanted:
        if name not in (*FORMATS, "xlsx"):
            raise InputError(f"il formato «{name}» non esiste. Scegliere tra {', '.join(FORMATS)}.")
    blocks = assemble(parts, decimal, template_folders)
    document = Document(blocks, cover, template_folders)
    typesetter = Typesetter(document)
    writers: dict[str, Callable[[], bytes]] = {
        "pdf": lambda: typesetter.typeset().pdf,
        "docx": lambda: to_docx(document, typesetter),
        "html": lambda: to_html(document),
        "xlsx": lambda: to_xlsx(blocks),
    }
    with ThreadPoolExecutor(len(writers)) as pool:
        running = {name: pool.submit(writers[name]) for name in wanted}
    return {name: future.result() for name, future in running.items()}
