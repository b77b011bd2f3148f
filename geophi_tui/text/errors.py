"""Errors that are the user's to put right, and so are shown without a traceback."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


def sentence_of(message: Exception | str) -> str:
    """Give a message with its full stop, so that another sentence can follow."""
    text = str(message)
    return text if text.endswith((".", "?")) else f"{text}."


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return a "did you mean" ending for a message, or "" if no known word is close."""
    from difflib import get_close_matches

    known = list(known)
    longer = [name for name in known if word and name.startswith(word.lower() + "_")]
    lowered = {name.lower(): name for name in known}
    matches = longer or [lowered[name] for name in get_close_matches(word.lower(), lowered, n=1)]
    return f"; did you mean {matches[0]}?" if matches else ""


def reason(error: OSError) -> str:
    """Return the system's words for an error, without its number."""
    return (error.strerror or str(error)).lower()
