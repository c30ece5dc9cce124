"""Italian for the words that Typer supplies in English."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

_HELP = {  # a word inside a column keeps its length
    "Usage:": "Uso:",
    "[OPTIONS]": "[OPZIONI]",
    "COMMAND [ARGS]...": "COMANDO [ARGOMENTI]...",
    "Arguments:": "Argomenti:",
    "Options:": "Opzioni:",
    "Commands:": "Comandi:",
    "[required]": "[obbligatorio]",
    "[default:": "[se manca:",
    "<str>": "<val>",
    "<path>": "<perc>",
}
_QUOTED = "['\"]?([^'\" ]+?)['\"]?"
_USAGE = (
    (r"Missing option '(.+?)'.*", r"manca l'opzione «\1»."),
    (r"Missing argument '(.+?)'.*", r"manca l'argomento «\1»."),
    (r"Missing command.*", "manca il comando."),
    (
        rf"No such (?:option|command):? {_QUOTED}\.? .*?(?:options:|mean) {_QUOTED}[,?)].*",
        r"«\1» non esiste. Forse «\2»?",
    ),
    (rf"No such (?:option|command):? {_QUOTED}\.?", r"«\1» non esiste."),
    (r"Option '(.+?)' requires.*", r"l'opzione «\1» richiede un valore."),
    (r"Option '(.+?)' does not take.*", r"l'opzione «\1» non accetta un valore."),
    (r"Got unexpected extra argument\S* \((.*)\)", r"«\1» è di troppo. Ciò che contiene spazi va fra virgolette."),
    (r"Invalid value for '(.+?)'.*", r"il valore di «\1» non è valido."),
)


class _ItalianHelp:
    def get_help_option(self, ctx: Any) -> Any:
        if option := super().get_help_option(ctx):  # type: ignore[misc]
            option.help = "Mostra questa guida."
        return option

    def get_help(self, ctx: Any) -> str:
        text = super().get_help(ctx)  # type: ignore[misc]
        return re.sub("|".join(map(re.escape, _HELP)), lambda word: _HELP[word[0]], text)


class Command(_ItalianHelp, TyperCommand):
    pass


class Group(_ItalianHelp, TyperGroup):
    pass


def usage_cause(message: str) -> str:
    """A message that is not known stays as it is."""
    return next(
        (found.expand(words) for form, words in _USAGE if (found := re.fullmatch(form, message, re.S))), message
    )
