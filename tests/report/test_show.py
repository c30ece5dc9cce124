"""Items as a notebook shows them, sentences from templates, and figures."""

import html
import re

import pytest

from rslkit.errors import InputError
from rslkit.report.content import Markup, Number, Span, Table
from rslkit.report.display import payload
from rslkit.report.plotting import new_figure, to_svg
from rslkit.report.show import bundle, configure, sentences


@pytest.fixture(autouse=True)
def default_settings():
    yield
    configure()


def labels(figure):
    texts = re.findall(r"<text[^>]*>(.*?)</text>", to_svg(figure).decode(), re.DOTALL)
    return [html.unescape(re.sub(r"\s*<[^>]*>\s*", "", text)) for text in texts]


@pytest.mark.parametrize(
    ("value", "decimals", "expected"),
    [(0.1925, 3, "0,193"), (-0.0004, 3, "0,000"), (2475, 0, "2475"), (None, 2, "–"), (float("nan"), 2, "–")],
)
def test_numbers_round_half_up_and_never_show_nan(value, decimals, expected):
    assert Number(value, decimals).text() == expected


def test_table_reaches_the_renderer_with_its_types_and_jupyterlab_as_text():
    table = Table("t", Markup("a~g~"), (("<b>$x$",),), ((Span((Number(1.5, 1), " m"), strong=True),),))
    shown = bundle(table)
    restored = payload.loads(shown[payload.MEDIA_TYPE])
    assert restored == table
    assert (type(restored.caption), type(restored.header[0][0])) == (Markup, str)
    assert "a<sub>g</sub>" in shown["text/html"]
    assert "&lt;b&gt;<span>$</span>x" in shown["text/html"]
    assert "1,5 m" in shown["text/html"]


def test_sentences_escape_values_and_format_numbers(tmp_path):
    (tmp_path / "testi").mkdir()
    (tmp_path / "testi/prova.md.j2").write_text(
        "*{{ name }}* {{ x | n(2) }} {{ x | pct }} {{ states | elenco }}", encoding="utf-8"
    )
    configure(".", [tmp_path])
    text = sentences("prova", name="a*b", x=0.785, states=["SLO", "SLD", "SLV"])
    assert text.markdown == "*a&#42;b* 0.79 79 SLO, SLD e SLV"
    with pytest.raises(InputError, match=r"prova\.md\.j2, riga 1: errore nel modello"):
        sentences("prova")


@pytest.mark.parametrize("mark", ",.")
def test_figure_follows_the_decimal_mark_and_draws_plain_text_as_typed(mark):
    configure(mark)
    figure, axes = new_figure()
    axes.semilogx([0.01, 1], [0, 1])
    axes.set(title=r"$\rotto$ 1,5 <a>", xlabel=Markup("S~e~ a 0,5 s"), yticks=[0, 0.5])
    assert {f"0{mark}01", f"0{mark}5", r"$\rotto$ 1,5 <a>"} <= set(drawn := labels(figure))
    assert sorted(f"Sea0{mark}5s") in [sorted("".join(label.split())) for label in drawn]  # glyph by glyph
    assert to_svg(figure) == to_svg(figure)
