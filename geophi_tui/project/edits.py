"""Edits. Each takes a project and returns a new one, or raises `InputError` and changes nothing."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any, TypeVar

from msgspec.structs import replace

from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.fields import fields_of
from geophi_tui.project.patterns import DEFAULTS, with_typed
from geophi_tui.project.records import (
    RECORD_KINDS,
    Borehole,
    Correlation,
    Footing,
    Project,
    Record,
    RecordKind,
    records_of,
)
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import PER_RUN, System, shown_unit

R = TypeVar("R", bound=Record)
Place = tuple[str | int, ...]
"""The path to a value, such as ("test", 2, "specimen", 0, "cell_kpa")."""

_LINKING_ROWS: dict[type[Record], str] = {Correlation: "sample", Borehole: "layer"}


class UnknownNameError(InputError):
    """A link to a record that is not there. `similar` are the names that may have been meant."""

    def __init__(self, message: str, name: str, tables: Sequence[str], similar: list[str]) -> None:
        super().__init__(message)
        self.name, self.tables, self.similar = name, tables, similar


def get(root: Any, place: Place) -> Any:
    for key in place:
        root = root[key] if isinstance(key, int) else getattr(root, key)
    return root


def _put(node: Any, place: Place, value: object) -> Any:
    if not place:
        return value
    key = place[0]
    child = _put(get(node, (key,)), place[1:], value)
    if isinstance(key, int):
        return (*node[:key], child, *node[key + 1 :])
    return replace(node, **{key: child})


def put(root: R, place: Place, value: object) -> R:
    """Return the root with one value replaced, or the root itself if nothing changes."""
    changed: R = root if get(root, place) == value else _put(root, place, value)
    return changed


def splice(root: R, place: Place, start: int, stop: int, items: Sequence[object]) -> R:
    rows = get(root, place)
    changed: R = _put(root, place, (*rows[:start], *items, *rows[stop:]))
    return changed


def append(root: R, place: Place, items: Sequence[object]) -> R:
    end = len(get(root, place))
    return splice(root, place, end, end, items) if items else root


def names_beside(project: Project, rows: Place) -> set[str]:
    """Return the names that a new row must avoid. Tests and soils share one set of names."""
    if rows in (("test",), ("soil",)):
        return {test.id for test in project.test} | {soil.id for soil in project.soil}
    return {row.id for row in get(project, rows)}


def next_name(wanted: str, taken: Collection[str]) -> str:
    """Return `wanted` or, if it is taken, the next name: T1 gives T2, and Clay gives Clay (2)."""
    if wanted not in taken:
        return wanted
    if numbered := re.fullmatch(r"([^\d.]*)(\d{1,9})", wanted):
        names = (f"{numbered[1]}{n}" for n in count(int(numbered[2]) + 1))
        return next(name for name in names if name not in taken)
    return marked_name(wanted, taken)


def marked_name(wanted: str, taken: Collection[str]) -> str:
    """Return `wanted`, or `wanted (2)` and so on, which cannot be mistaken for another sample."""
    names = (f"{wanted} ({n})" if n > 1 else wanted for n in count(1))
    return next(name for name in names if name not in taken)


def _links(node: Record, place: Place, table: str, name: str) -> Iterator[Place]:
    for key, field in fields_of(type(node)).items():
        if table in field.link and getattr(node, key) == name:
            yield (*place, key)
    if rows := _LINKING_ROWS.get(type(node)):
        for index, row in enumerate(getattr(node, rows)):
            yield from _links(row, (*place, rows, index), table, name)


def links_to(project: Project, table: str, name: str) -> list[Place]:
    """Return the place of every field that links to a record."""
    return [
        link
        for other in RECORD_KINDS
        for index, record in enumerate(records_of(project, other))
        for link in _links(record, (other, index), table, name)
    ]


def users_of(project: Project, table: RecordKind, name: str) -> list[str]:
    """Name the records that link to a record, each as `footing F1`."""
    users = (f"{link[0]} {get(project, link[:2]).id}" for link in links_to(project, table, name))
    return list(dict.fromkeys(users))


def set_field(project: Project, place: Place, key: str, value: Any) -> Project:
    """Set one field of the record at a place, keeping names unique and links whole.

    On a footing, None makes a field blank, and any other value counts as typed.
    """
    record = get(project, place)
    if isinstance(record, Footing) and key in DEFAULTS:
        return put(project, place, _typed_or_blank(record, key, value, project.project.units))
    if getattr(record, key) == value:
        return project
    if key == "id":
        return _rename(project, place, value)
    if value and (tables := record.fields()[key].link):
        value = linked_name(project, tables, value)
    return put(project, (*place, key), value)


def _typed_or_blank(footing: Footing, key: str, value: Any, system: System) -> Footing:
    typed = {*footing.typed_defaults, key}
    if value is None:
        value, typed = DEFAULTS[key], typed - {key}
    if key == "shape" and not footing.like:
        return with_typed(reshaped(footing, value, system), typed)
    return with_typed(replace(footing, **{key: value}), typed)


def reshaped(footing: Footing, shape: Any, system: System) -> Footing:
    """Change a footing's shape. Loads keep their figures: on a strip, 10 kip is 10 kip/ft."""
    changed = replace(footing, shape=shape)
    before, after = (shown_unit(each.load_kind, system).factor for each in (footing, changed))
    if before == after:
        return changed

    def converted(record: R) -> R:
        loads = {
            key: float(f"{value * after / before:.15g}")
            for key, spec in fields_of(type(record)).items()
            if spec.kind in PER_RUN and (value := getattr(record, key))
        }
        return replace(record, **loads)

    return replace(converted(changed), action=tuple(map(converted, footing.action)))


def check_name_is_free(project: Project, rows: Place, name: str) -> None:
    if name in names_beside(project, rows):
        others = "a test or a soil" if rows in (("test",), ("soil",)) else "another"
        raise InputError(f"{others} is already called '{name}'; type a different name")


def _rename(project: Project, place: Place, name: str) -> Project:
    check_name_is_free(project, place[:-1], name)
    old = get(project, place).id
    project = put(project, (*place, "id"), name)
    if place[0] == "soil" and get(project, place).kind is None and kind_described(old) == "void":
        # Its name was all that marked it as a void.
        project = put(project, (*place, "kind"), "void")
    if place[0] == "borehole" and _takes_its_tests(project, get(project, place)):
        tests = (replace(t, location=name) if t.location == old else t for t in project.test)
        project = put(project, ("test",), tuple(tests))
    # While a namesake is left, as in a hand-edited file, the links stay with it.
    if len(place) == 2 and old not in names_beside(project, place[:1]):
        for link in links_to(project, str(place[0]), old):
            project = put(project, link, name)
    return project


def _takes_its_tests(project: Project, renamed: Borehole) -> bool:
    """Tell whether a renamed hole's tests follow it. A new, empty hole has none of its own."""
    return bool(renamed.layer) and all(test.location != renamed.id for test in project.test)


def link_targets(project: Project, tables: Sequence[str]) -> list[str]:
    return [record.id for table in tables for record in get(project, (table,))]


def linked_name(project: Project, tables: Sequence[str], typed: str) -> str:
    """Return the name of the record that was typed in full, ignoring capitals."""
    names, lowered = link_targets(project, tables), typed.lower()
    same = [name for name in names if name.lower() == lowered]
    if typed in names:
        return typed
    if len(same) == 1:
        return same[0]
    from difflib import get_close_matches

    similar = [name for name in names if lowered in name.lower()]
    similar.sort(key=lambda name: not name.lower().startswith(lowered))
    similar += [name for name in get_close_matches(typed, names) if name not in similar]
    message = f"no {' or '.join(tables)} is called '{typed}'"
    raise UnknownNameError(message, typed, tables, similar)


def duplicate(project: Project, place: Place) -> Project:
    """Insert a copy just after the original. The copy does not count as imported."""
    copy, index = get(project, place), place[-1]
    assert isinstance(index, int)
    if hasattr(copy, "id"):
        copy = replace(copy, id=next_name(copy.id, names_beside(project, place[:-1])))
    return splice(project, place[:-1], index + 1, index + 1, [_unimported(copy)])


def _unimported(record: Any) -> Any:
    cleared: dict[str, Any] = {"source_key": "", "ags": None}
    if hasattr(record, "specimen"):
        cleared["specimen"] = tuple(map(_unimported, record.specimen))
    return replace(record, **{key: cleared[key] for key in cleared if hasattr(record, key)})


def delete(project: Project, place: Place) -> Project:
    index = place[-1]
    assert isinstance(index, int)
    return splice(project, place[:-1], index, index + 1, [])
