"""Text made safe for a terminal: control characters shown, and everything in ASCII if need be."""

import codecs
import locale
import os
import re
import sys
import unicodedata
from dataclasses import dataclass

# Control characters, lone surrogates, the marks that reorder or break a line, and the two
# non-characters that XML forbids.
_HIDDEN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SPELLED = {
    "φ": "phi", "σ": "sig", "τ": "tau", "θ": "theta", "γ": "g", "ψ": "psi", "ε": "e", "ν": "v",
    "δ": "delta", "ρ": "rho", "Σ": "sum", "α": "a", "λ": "lambda", "η": "eta",
    "−": "-", "⅔": "2/3",
    "Δ": "d", "π": "pi", "°": "deg", "²": "2", "³": "3", "×": "x", "≤": "<=", "≥": ">=", "±": "+-",
    "–": "-", "—": "-", "…": "~", "·": "|", "→": ">", "←": "<", "↑": "^", "↓": "v", "√": "sqrt",
    "‹": "<", "›": ">", "▸": ">", "●": "*", "○": "o", "◆": "#", "■": "#", "▽": "V", "█": "#",
    "─": "-", "━": "=", "│": "|", "┃": "|", "░": ".", "┆": ":",
    "‘": "'", "’": "'", "“": '"', "”": '"',
    **dict.fromkeys("┌┐└┘├┤┬┴┼", "+"),
}  # fmt: skip
_ASCII_TERMINALS = ("dumb", "ansi", "vt52", "vt100", "vt102", "vt220", "vt320")


def visible(text: str) -> str:
    """Show control characters as their escapes, so that a name cannot drive the terminal."""
    return _HIDDEN.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def _spell(character: str) -> str:
    if character.isascii() or character in _SPELLED:
        return _SPELLED.get(character, character)
    if unicodedata.combining(character):
        return ""
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


@dataclass(frozen=True)
class Charset:
    """Makes text safe to show. Call it before measuring text, since ASCII spellings are longer."""

    ascii: bool = False

    def __call__(self, text: str) -> str:
        text = visible(text)
        if not self.ascii or text.isascii():
            return text
        text = re.sub(r"(?<=\w)·(?=\w)", ".", re.sub(r"(?<=\d)°", " °", text))
        # The normal stress would otherwise be spelled "sign".
        return "".join(map(_spell, text.replace("σn", "σN")))


def needs_ascii() -> bool:
    """Tell whether the terminal or the locale cannot be trusted with UTF-8."""
    if os.environ.get("TERM", "").partition("-")[0] in _ASCII_TERMINALS:
        return True
    if os.name == "nt":
        return not (sys.stdout.isatty() or (sys.stdout.encoding or "").lower() == "utf-8")
    # Python turns a C locale into UTF-8 by setting LC_CTYPE, so its value proves nothing there.
    coerced = sys.flags.utf8_mode and os.environ.get("LC_CTYPE") in ("C.UTF-8", "C.utf8", "UTF-8")
    names = ("LC_ALL", "LANG") if coerced else ("LC_ALL", "LC_CTYPE", "LANG")
    chosen = next(filter(None, map(os.environ.get, names)), None)
    if chosen is None:
        return False
    if "." in chosen or "utf" in chosen.lower():
        return "utf8" not in chosen.lower().replace("-", "")
    return chosen in ("C", "POSIX") or codecs.lookup(locale.getencoding()).name != "utf-8"
