"""The pandoc that comes with pypandoc-binary, never one that the machine happens to have."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from rslkit.errors import InputError, RslkitError
from rslkit.report.assembly.tree import Node

# Nothing that would let text pass as code, or change it unasked.
_LEFT_OUT = """raw_html raw_tex raw_attribute citations yaml_metadata_block pandoc_title_block smart native_divs
native_spans markdown_in_html_blocks fenced_divs bracketed_spans example_lists auto_identifiers latex_macros
blank_before_header blank_before_blockquote simple_tables multiline_tables definition_lists line_blocks
implicit_header_references implicit_figures inline_notes"""
MARKDOWN = "-".join(["markdown", *_LEFT_OUT.split()])
HTML = "html+raw_html+tex_math_dollars-auto_identifiers"  # without raw_html, pandoc would fetch what an iframe shows

_API_VERSION = [1, 23]
_TIMEOUT = 120  # s

# Each text is read on its own, so that a fence left open in one cell cannot swallow the next.
_READER = """
local blocks = {}
for index, source in ipairs(pandoc.json.decode(io.read("a"), false)) do
  blocks[index] = pandoc.Div(pandoc.read(source[2], source[1]).blocks)
end
io.write(pandoc.write(pandoc.Pandoc(blocks), "json"))
"""


def parse(sources: Iterable[tuple[str, str]]) -> dict[tuple[str, str], list[Node]]:
    """The blocks of each (dialect, text), from a single run."""
    distinct = list(dict.fromkeys(sources))
    blocks = json.loads(_run(["lua", "-E", "-e", _READER], distinct).stdout)["blocks"]
    return {source: block["c"][1] for source, block in zip(distinct, blocks, strict=True)}


def write(blocks: list[Node], target: str, *options: str) -> bytes:
    document = {"pandoc-api-version": _API_VERSION, "meta": {}, "blocks": blocks}
    fixed = ["--from=json", f"--to={target}", "--output=-", "--wrap=none", "--no-highlight"]
    done = _run([*fixed, f"--data-dir={_program().parent}", *options], document)
    if formula := re.search(
        r"Could not convert TeX math (.*?), rendering as", done.stderr.decode(errors="replace"), re.DOTALL
    ):
        raise InputError(
            f"la formula «{' '.join(formula[1].split())}» non è scritta in LaTeX valido. "
            "Correggerla, o scrivere \\$ se il dollaro è solo testo."
        )
    return done.stdout


def _run(arguments: list[str], content: object) -> "subprocess.CompletedProcess[bytes]":
    try:
        done = subprocess.run(
            [_program(), *arguments], input=json.dumps(content).encode(), capture_output=True, timeout=_TIMEOUT
        )
    except subprocess.TimeoutExpired:
        raise InputError("un testo in Markdown è troppo intricato per essere letto. Semplificarlo.") from None
    except OSError as error:
        raise RslkitError(f"pandoc non si avvia ({error}). Reinstallare il pacchetto pypandoc-binary.") from error
    if done.returncode:
        raise RslkitError(f"pandoc si è interrotto: {' '.join(done.stderr.decode(errors='replace').split())[:300]}")
    return done


def _program() -> Path:
    package = find_spec("pypandoc")
    folder = Path(package.origin).parent / "files" if package and package.origin else Path()
    return folder / ("pandoc.exe" if sys.platform == "win32" else "pandoc")
