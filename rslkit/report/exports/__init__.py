"""The files that a site's study hands to the structural engineer. docs/exports.md describes them."""

import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import rslkit
from rslkit.report.exports.accelerograms import accelerograms
from rslkit.report.exports.export import Export, folder_of
from rslkit.report.exports.sismica import agn, spe
from rslkit.report.exports.spectra import spectra
from rslkit.study import Study

_WIDTH = 100
_FORMAT = (
    "I file sono di testo, con le colonne separate da una tabulazione e il punto come separatore decimale. Gli "
    "spettri, con smorzamento del 5 %, hanno una riga di intestazione; gli accelerogrammi, in s e in g (9,81 m/s²), "
    "anche righe di commento che iniziano con #. I file per SISMI.CA non hanno intestazione: ne sono verificati campi "
    "e limiti, ma il loro caricamento sul portale non è stato provato."
)


@dataclass(frozen=True)
class Exported:
    """`files` by relative name, with forward slashes; `notes` say in Italian what was not written, and why."""

    files: dict[str, bytes]
    notes: tuple[str, ...]


def exports(study: Study) -> Exported:
    found = [one for write in (spectra, accelerograms, spe, agn) for one in write(study)]
    files = [one for one in found if isinstance(one, Export)]
    notes = tuple(one for one in found if isinstance(one, str))
    return Exported({"LEGGIMI.txt": _guide(study, files, notes)} | {one.name: one.content for one in files}, notes)


def _guide(study: Study, files: Sequence[Export], notes: Sequence[str]) -> bytes:
    title = ", ".join(filter(None, (study.settings.report.title, study.name)))
    blocks = [_wrapped(f"{title}: azione sismica calcolata con rslkit {rslkit.__version__}.")]
    if study.preliminary:
        reasons = "; ".join(study.preliminary)
        blocks.append(
            _wrapped(f"ATTENZIONE: lo studio è PRELIMINARE, e non va usato per il progetto, perché {reasons}.")
        )
    elif any(finding.level != "info" for finding in study.findings):
        blocks.append(_wrapped("Prima di usare questi file leggere le avvertenze nelle conclusioni della relazione."))
    blocks.append(_wrapped(_FORMAT))
    if len(study.profiles) > 1:
        folders = (_wrapped(f"{folder_of(profile)}  {profile.name}", "    ") for profile in study.profiles)
        blocks.append("\n".join(["Ogni profilo ha le sue sottocartelle.", *folders]))
    kinds = defaultdict(list)
    for one in files:
        kinds[one.description].append(_wrapped(f"{one.name}  {one.detail}", "    "))
    blocks += ["\n".join([_wrapped(description), *names]) for description, names in kinds.items()]
    blocks += map(_wrapped, notes)
    return ("\n\n".join(blocks) + "\n").replace("\n", "\r\n").encode("utf-8-sig")


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent * 2,
        break_long_words=False,
        break_on_hyphens=False,
    )
