"""Reading what the terminal sends as the keys that were pressed."""

import string
from collections.abc import Iterator
from typing import Any, NamedTuple

from textual import events
from textual._ansi_sequences import ANSI_SEQUENCES_KEYS
from textual.keys import Keys, _character_to_key

InputEvent = events.Key | events.Paste | events.MouseDown | events.MouseUp

_SAME_AS = {"ctrl+j": "enter", "ctrl+h": "backspace"}
_MODIFIERS = ("shift", "control", "alt", "super", "hyper", "meta", "lock")


def meant_by(event: InputEvent) -> Iterator[InputEvent]:
    """Yield what an event stands for. The kitty protocol reports Shift alone, which is no key."""
    if not isinstance(event, events.Key):
        yield event
        return
    key, character = _SAME_AS.get(event.key, event.key), event.character
    if key.rpartition("+")[2].rpartition("_")[2] in _MODIFIERS:
        return
    if key.startswith("alt+"):
        # Nothing uses Alt; this is Esc with the next key hard behind it.
        yield events.Key("escape", None)
        key = key.removeprefix("alt+").removeprefix("shift+")
        character = character or (key if len(key) == 1 else None)
    if character and len(character) == 1 and character.isprintable():
        key = _character_to_key(character)
    yield events.Key(key, character)


class _Character(NamedTuple):
    """Stands in Textual's table of sequences for a key that types this character."""

    value: str


def read_escape_alone() -> None:
    """Have Esc with another key hard behind it read as two keys, as a slow link sends them.

    Textual takes such a pair for one key with Alt, so that Esc 3 would type a pound sign.
    """
    sequences: Any = ANSI_SEQUENCES_KEYS
    # The sequences of the arrows and the function keys start with these two.
    for character in set(string.ascii_letters + string.digits + string.punctuation + " ") - {*"[O"}:
        sequences[f"\x1b{character}"] = (Keys.Escape, _Character(character))
    for control in map(chr, range(1, 27)):
        sequences[f"\x1b{control}"] = (Keys.Escape, *sequences[control])
