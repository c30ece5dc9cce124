"""Small rewrites of Markdown source, made before anything parses it."""

import re

MATHS = re.compile(r"(\$\$.+?\$\$|(?<!\\)\$(?!\s)[^$]+?(?<![\s\\])\$)", re.DOTALL)

_HABITS = re.compile(
    r"(?P<kept>(?P<ticks>`+).*?(?P=ticks)|\$\$.+?\$\$)|<!--.*?-->|(?P<line_break><br ?/?>)"
    r"|\\begin\{(?P<environment>equation|align)\*?\}(?P<body>.*?)\\end\{(?P=environment)\*?\}",
    re.DOTALL,
)
_DECIMAL_COMMA = re.compile(r"(?<!\d,)(?<!\d)(\d+)(?:,|\{,\})(?=\d+(?!,?\d))")  # "1,2,3" is a list


def with_decimal_mark(markdown: str, mark: str) -> str:
    """Our own text is written with decimal commas, and follows the report. An escaped comma is never touched."""
    return markdown if mark == "," else _DECIMAL_COMMA.sub(rf"\g<1>{mark}", markdown)


def with_tight_commas(tex: str) -> str:
    r"""TeX spaces a comma as punctuation ("0, 55") unless the whole number is within \text."""

    def tight(match: re.Match[str]) -> str:
        return match[0] if match[1] else rf"\text{{{match[2]},{match[3]}}}"

    return re.sub(r"(\\text\w*\{[^{}]*\})|(?<![_^\d])(\d+)(?:,|\{,\})(\d+)", tight, tex)


def as_in_jupyterlab(markdown: str) -> str:
    """The few habits of JupyterLab's Markdown that pandoc, reading no raw HTML or TeX, would print as typed."""

    def rewritten(match: re.Match[str]) -> str:
        if match["environment"]:
            body = (
                match["body"]
                if match["environment"] == "equation"
                else rf"\begin{{aligned}}{match['body']}\end{{aligned}}"
            )
            return f"$${body.strip()}$$"
        return match["kept"] or ("&#10;" if match["line_break"] else "")

    markdown = re.sub(r"(?m)^( *(?:#+|[-*+]|\d+[.)]))\xa0", r"\1 ", markdown)  # as pasted from Word or the web
    return _with_open_lists(_HABITS.sub(rewritten, markdown))


def _with_open_lists(markdown: str) -> str:
    """JupyterLab starts a list straight after a line of text; pandoc wants an empty line first."""
    lines = markdown.split("\n")
    in_list = verbatim = False
    for index, line in enumerate(lines):
        verbatim ^= line.startswith(("```", "~~~")) or line.count("$$") % 2 == 1
        if not verbatim and not in_list and re.match(r"(?:[-*+]|1[.)]) +\S", line):
            lines[index] = f"\n{line}"
        in_list = bool(re.match(r"\s*(?:[-*+]|\d+[.)]) |\s+\S", line)) or (in_list and bool(line.strip()))
    return "\n".join(lines)


def as_inline(markdown: str) -> str:
    """Markdown that reads as one paragraph, with its outer spaces, even if it begins like a list or a heading."""
    parts = MATHS.split(markdown)
    parts[::2] = [part.replace("\n", "&#10;") for part in parts[::2]]
    return "&#8291;" + "".join(parts).replace("\n", " ") + "&#8291;"  # invisible, and dropped with all such marks
