"""The earthquakes felt at the site."""

from collections.abc import Iterator

from matplotlib import ticker

from rslkit.readers.history import Event
from rslkit.report import style
from rslkit.report.content import Chart, Item, Markup, Number, Row, Span, Table
from rslkit.report.plotting import new_figure
from rslkit.report.show import sentences
from rslkit.study import Study


def section(study: Study) -> Iterator[Item]:
    if (history := study.setting.history) is None:
        return
    events = history.events
    place = history.place or study.setting.comune or "il sito"
    graded = [event for event in events if event.grade is not None]
    highest = max((event.grade or 0 for event in graded), default=None)
    strongest = [event for event in graded if event.grade == highest]
    yield sentences("storia", place=place, events=events, years=[one.year for one in events], strongest=strongest)
    if graded:
        figure, axes = new_figure(height=2.5, top=0.1)
        years, grades = [event.year for event in graded], [event.grade for event in graded]
        axes.vlines(years, 0, grades, color=style.ACCENT, linewidth=0.6)
        axes.plot(years, grades, "o", color=style.ACCENT, markersize=3)
        axes.set(xlabel="Anno", ylabel="Intensità al sito [MCS]", ylim=(1, (highest or 0) + 1))
        axes.yaxis.set_major_locator(ticker.MultipleLocator(1))
        yield Chart("storia", f"Intensità macrosismiche osservate: {place} (DBMI15, INGV).", figure)
    header: list[Row] = [
        ["Effetti", Span("In occasione del terremoto del", columns=10)],
        ["Int.", "Anno", "Me", "Gi", "Ho", "Mi", "Se", "Area epicentrale", "NMDP", Markup("I~o~"), Markup("M~w~")],
    ]
    note = Markup(
        "Int.: intensità al sito (F: avvertito; NF: non avvertito). NMDP: numero di osservazioni macrosismiche. "
        "I~o~: intensità epicentrale."
    )
    caption = f"Storia sismica: {place} (DBMI15, INGV)."
    yield Table(
        "storia", caption, header, [_row(event) for event in events], note, align="cccccccl" + "rcc", small=True
    )


def _row(event: Event) -> Row:
    parts = (event.month, event.day, event.hour, event.minute, event.second)
    date = ["" if part is None else f"{part:02d}" for part in parts]
    return [event.intensity, str(event.year), *date, event.area, event.nmdp, event.io, Number(event.mw, 2)]
