"""Small rewrites of Markdown source, made before anything parses it."""

import re

MATHS = re.compile(r"(\$\$.+?\$\$|(?<!\\)\$(?!\s)[^$]+?(?<![\s\\])\$)", re.DOTALL)

_DECIMAL_COMMA = re.compile(r"(?<=\d)(?:,|\{,\})(?=\d)")


def with_decimal_mark(markdown: str, mark: str) -> str:
    """Our own text is written with decimal commas, and follows the report. An escaped comma is never touched."""
    return markdown if mark == "," else _DECIMAL_COMMA.sub(mark, markdown)


def with_tight_commas(tex: str) -> str:
    r"""TeX spaces a comma as punctuation ("0, 55") unless the whole number is within \text."""

    def tight(match: re.Match[str]) -> str:
        return match[0] if match[1] else rf"\text{{{match[2]},{match[3]}}}"

    return re.sub(r"(\\text\w*\{[^{}]*\})|(?<![_^\d])(\d+)(?:,|\{,\})(\d+)", tight, tex)
