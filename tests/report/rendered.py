"""Notebooks made without a kernel, and the text of each format as another program reads it."""

import io
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import pypdf

from rslkit.report.execution.notebook_files import import_nbformat
from rslkit.report.rendering import Cover, Part, render
from rslkit.report.show import bundle

v4 = import_nbformat().v4

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
FORMATS = ("pdf", "docx", "html")
NEW_PAGE = r"\newpage"


def notebook(*contents):
    """A `str` is a Markdown cell, a `dict` is a cell already, and anything else is shown by a code cell."""

    def cell(content):
        if isinstance(content, str):
            return v4.new_markdown_cell(content)
        return content if isinstance(content, dict) else displayed(bundle(content))

    return v4.new_notebook(cells=list(map(cell, contents)))


def displayed(data):
    return v4.new_code_cell("codice_nascosto()", outputs=[v4.new_output("display_data", data)])


def figure(path, caption):
    return f"![{caption}]({path.as_posix()}){{width=100%}}"


def report(*contents, formats=FORMATS, cover=None, **options):
    return render([Part("", [notebook(*contents)])], cover or Cover("Prova"), formats, **options)


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def part(docx, name="word/document.xml"):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(docx)).read(name))


def paragraphs(element):
    return [
        "".join(piece.text or " " for piece in paragraph.iter() if piece.tag in (f"{W}t", f"{W}tab", f"{W}br"))
        for paragraph in element.iter(f"{W}p")
    ]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(re.sub(r"<style>.*?</style>", "", html.decode(), flags=re.DOTALL))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self.text += " " * (tag in ("td", "th", "br"))

    def handle_data(self, data):
        self.text += data


def text(files, name):
    read = {
        "pdf": lambda: " ".join(pages(files["pdf"])),
        "docx": lambda: " ".join(paragraphs(part(files["docx"]))),
        "html": lambda: Page(files["html"]).text,
    }
    return " ".join(read[name]().split())


def squeezed(string):
    """Without spaces, or the hyphens of words broken across lines."""
    return re.sub(r"[\s\xad]", "", string)
