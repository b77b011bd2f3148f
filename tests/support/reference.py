"""The key tables of docs/project-file.md, from the fields. `python -m` this to renew them."""

import re
from pathlib import Path

import msgspec

from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Project, Record
from geophi_tui.text.numbers import plain
from geophi_tui.ui.actions import ACTIONS, key_name

PAGE = Path(__file__).parents[2] / "docs" / "project-file.md"
_SAID_ONCE = ("id", "notes", "source")
_HEAD = "| Key | Meaning | Values | If absent |\n|---|---|---|---|\n"


def tables(record=Project, path=""):
    """Each kind of record under its heading in the file."""
    for field in msgspec.structs.fields(record):
        inner = next(iter(getattr(field.type, "__args__", ())), field.type)
        if isinstance(inner, type) and issubclass(inner, Record) and fields_of(inner):
            name = path + field.name
            yield (f"[{name}]" if inner is field.type else f"[[{name}]]"), inner
            yield from tables(inner, f"{name}.")


def _values(spec):
    if spec.names:
        return ", ".join(f"`{name}`" for name in spec.names)
    if spec.link:
        return "an `id`"
    if spec.base not in (float, int):
        return {bool: "`true`, `false`", tuple: "numbers", str: "text"}.get(spec.base, "a date")
    if spec.low <= -1e8:
        return "a number"
    low = plain(spec.low)
    return f"from {low}" if spec.high >= 1e5 else f"{low} to {plain(spec.high)}"


def _absent(spec):
    if spec.required or spec.default in (None, "", ()):
        return "required" if spec.required else spec.blank
    if spec.base is bool:
        return f"`{str(spec.default).lower()}`"
    return f"`{plain(spec.default) if spec.numeric else spec.default}`"


def _row(spec):
    meaning = f"{spec.label}. {spec.help}".rstrip(".")
    return f"| `{spec.key}` | {meaning} | {_values(spec)} | {_absent(spec)} |\n"


def renewed(text):
    for heading, record in tables():
        rows = [_row(spec) for spec in fields_of(record).values() if spec.key not in _SAID_ONCE]
        start = text.index(f"# `{heading}`\n")
        table = re.compile(re.escape(_HEAD) + r"(?:\|.*\n)*").search(text, start)
        text = text[: table.end() - len(table[0])] + _HEAD + "".join(rows) + text[table.end() :]
    return text


def with_actions(text):
    rows = [
        f"| {action.title} | {', '.join(f'`{key_name(k)}`' for k in action.keys) or 'palette'} "
        f"| {', '.join(kind.tab.title for kind in action.on)} |\n"
        for action in ACTIONS.values()
    ]
    head = "| Action | Keys | Screens |\n|---|---|---|\n"
    return re.sub(re.escape(head) + r"(?:\|.*\n)*", lambda _: head + "".join(rows), text)


if __name__ == "__main__":
    keys = PAGE.with_name("keys.md")
    keys.write_text(with_actions(keys.read_text("utf-8")), "utf-8")
    PAGE.write_text(renewed(PAGE.read_text("utf-8")), "utf-8")
