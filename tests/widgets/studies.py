"""A small study, and what a user does at a panel."""

import html
import re

from rslkit.files import shipped
from rslkit.readers.table import Stored
from rslkit.widgets.panels import open_panel
from rslkit.widgets.session import Session
from tests.motions.made_up import burst

PROJECT = """\
format = 1

[site]
latitude = 43.12245  # dal GPS
longitude = 13.67691

[structure]
nominal_life = 50
use_class = "III"

[motions]
library = "segnali"
count = 3

[[profiles]]
layers = "strati.csv"

[analysis]
limit_states = ["SLV"]
"""
LAYERS = """\
Spessore (m);Vs (m/s);Peso di volume (kN/m³);Curva;Smorzamento (%)
10;200;19;Vucetic & Dobry (1991) PI 30;
20;400;20;;3
;800;22;;1
"""
MATRIX = (shipped("examples") / "fermo" / "disaggregazione_SLV.txt").read_text(encoding="utf-8")


def made_up_records(count=4):
    """Noise, with the index that lets it pass the filters."""
    files = []
    for seed in range(count):
        rows = "".join(f"{0.01 * i:.2f},{value:.6f}\n" for i, value in enumerate(burst(seed, 600)))
        files.append(Stored(f"time_s,accel_g\n{rows}".encode(), f"r{seed}.csv"))
    index = "".join(f"{file.name},evento {file.name},5.6,12,A\n" for file in files)
    return [*files, Stored(f"file,event_id,Mw,Repi_km,EC8\n{index}".encode(), "index.csv")]


def write_study(folder):
    (folder / "segnali").mkdir()
    for file in made_up_records():
        (folder / "segnali" / file.name).write_bytes(file.data)
    (folder / "strati.csv").write_text(LAYERS, encoding="utf-8")
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8")
    return folder / "project.toml"


def opened(file, name):
    return settled(open_panel(file if isinstance(file, Session) else Session(file), name))


def settled(panel):
    assert panel.worker.wait(300)
    assert "imprevisto" not in panel.banner.value + panel.message.value
    return panel


def control(panel, name):
    return next(one for one in panel.controls if one.name == name)


def enter(panel, name, *values):
    for box, value in zip(control(panel, name).inputs, values, strict=False):
        box.value = value
    return settled(panel)


def press(panel, action):
    panel.act(action)
    return settled(panel)


def text_of(widget):
    return " ".join(html.unescape(re.sub("<[^>]*>", "", re.sub("</t[dh]>", " ", widget.value))).split())


def has_class(widget, name):
    return f"rsl-{name}" in widget._dom_classes
