"""The project as TOML text, and errors that say where a hand-edited file went wrong."""

import re
from collections.abc import Iterator
from datetime import date
from typing import Any, get_args

import msgspec
import tomli

from geophi_tui.project.patterns import DEFAULTS, typed_keys, with_typed
from geophi_tui.project.records import FORMAT, Footing, Project, Record
from geophi_tui.text.errors import InputError, suggestion

_STRING_OR_COMMENT = (
    r'''"""(?:[^"\\]+|\\.|"(?!""))*+"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\]|\\.)*+"|'[^']*'|#'''
)


def _parsed(text: str, name: str) -> dict[str, Any]:
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        line = text.split("\n")[error.lineno - 1].strip()[:60]
        hint = " (decimals take a point)" if re.search(r"=\s*-?\d+,\d", line) else ""
        raise InputError(
            f"{name}, line {error.lineno}: not valid TOML: {error.msg}{hint}: {line}"
        ) from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{name}: not valid TOML: {error}") from error


def _check_format(version: object, name: str) -> None:
    if version is None:
        raise InputError(f"{name}: not a geophi project: it must start with format = {FORMAT}")
    if type(version) is not int or version < 1:
        raise InputError(f"{name}: format must be a whole number from 1, such as {FORMAT}")
    if version > FORMAT:
        raise InputError(
            f"{name}: has format {version}, from a newer geophi; this one reads format {FORMAT}. "
            "Upgrade geophi to open it"
        )


def loads(text: str, name: str) -> Project:
    """Return the project in a file's text, or raise `InputError` naming the place of a fault."""
    data = _parsed(text, name)
    _check_format(data.get("format"), name)
    try:
        project = migrated(msgspec.convert(data, Project))
    except msgspec.ValidationError as error:
        raise InputError(next(_faults(data, Project, name), f"{name}: {error}")) from error
    footings = []
    for footing, table in zip(project.footing, data.get("footing", ()), strict=True):
        if "typed_defaults" in table:
            raise InputError(f'{name}, footing "{footing.id}": unknown key typed_defaults')
        footings.append(with_typed(footing, table))
    return msgspec.structs.replace(project, footing=tuple(footings))


def migrated(project: Project) -> Project:
    """Bring a project of any earlier format to the present one. Each format only adds keys."""
    return msgspec.structs.replace(project, format=FORMAT)


def _faults(data: object, record: type[Record], place: str) -> Iterator[str]:
    """Yield a message, with its place, for each thing that keeps a table from being this record."""
    if not isinstance(data, dict):
        yield f"{place}: must be a table of keys"
        return
    fields = {field.name: field for field in msgspec.structs.fields(record)}
    for key, value in data.items():
        if key in fields:
            yield from _faults_of_value(key, value, fields[key].type, place)
        else:
            yield f"{place}: unknown key {key}{suggestion(key, fields)}"
    for key, field in fields.items():
        if field.required and key not in data:
            yield f"{place}: {key} is missing"


def _faults_of_value(key: str, value: object, hint: object, place: str) -> Iterator[str]:
    inner = (get_args(hint) or (hint,))[0]
    if not (isinstance(inner, type) and issubclass(inner, Record)):
        if not _fits(value, hint):
            yield f"{place}: {key} must be {_expected(hint)}, not {str(value)[:40]!r}"
    elif inner is hint:
        yield from _faults(value, inner, f"{place}, [{key}]")
    elif not isinstance(value, list):
        yield f"{place}: each {key} needs a heading in double brackets, [[...{key}]]"
    else:
        for number, item in enumerate(value, 1):
            named = isinstance(item, dict) and isinstance(item.get("id"), str)
            label = f'"{item["id"]}"' if named else number
            yield from _faults(item, inner, f"{place}, {key} {label}")


def _fits(value: object, hint: object) -> bool:
    try:
        msgspec.convert(value, hint)
    except msgspec.ValidationError:
        return False
    return True


def _expected(hint: object) -> str:
    from msgspec import inspect

    info = inspect.type_info(hint)
    info = info.types[0] if isinstance(info, inspect.UnionType) else info
    if isinstance(info, inspect.LiteralType):
        return "one of " + ", ".join(f'"{value}"' for value in info.values)
    return {
        inspect.FloatType: "a number without quotes",
        inspect.IntType: "a whole number",
        inspect.BoolType: "true or false",
        inspect.StrType: "text in quotes",
        inspect.VarTupleType: "a list of numbers",
    }.get(type(info), "a table of texts")


def dumps(project: Project) -> str:
    data = msgspec.to_builtins(migrated(project), builtin_types=(date,))
    if project.footing:
        data["footing"] = tuple(map(_footing_table, project.footing))
    return "\n".join(_sections(data, "", ""))


def _footing_table(footing: Footing) -> dict[str, Any]:
    """Write a default if it was typed, and only then, since a written one is never inherited."""
    table, typed = msgspec.to_builtins(footing), typed_keys(footing)
    table.pop("typed_defaults", None)
    for key in DEFAULTS:
        table.pop(key, None)
        if key in typed:
            table[key] = getattr(footing, key)
    return {key: table[key] for key in footing.__struct_fields__ if key in table}


def _sections(table: dict[str, Any], path: str, heading: str) -> Iterator[str]:
    """Write each record under its own heading. Left alone, tomli-w would inline a short one."""
    nested = {key: value for key, value in table.items() if _holds_tables(value)}
    yield heading + _lines({key: value for key, value in table.items() if key not in nested})
    for key, value in nested.items():
        if isinstance(value, tuple):
            for item in value:
                yield from _sections(item, f"{path}{key}.", f"[[{path}{key}]]\n")
        elif value or key == "ags":
            yield from _sections(value, f"{path}{key}.", f"[{path}{key}]\n")


def _holds_tables(value: object) -> bool:
    first = value[0] if isinstance(value, tuple) and value else value
    return isinstance(first, dict)


def _lines(values: dict[str, Any]) -> str:
    import tomli_w

    # A multi-line string would turn CRLF into LF.
    multiline = not any(isinstance(value, str) and "\r" in value for value in values.values())
    readings = ""
    if "readings" in values and re.fullmatch(r"[\w ,.+\n-]+", values["readings"], re.ASCII):
        # These need no escapes, and tomli-w would take seconds to find that out.
        readings = f'readings = """\n{values.pop("readings")}"""\n'
    return tomli_w.dumps(values, multiline_strings=multiline) + readings


def has_comments(text: str) -> bool:
    matches = re.finditer(_STRING_OR_COMMENT, text, re.DOTALL)
    return "#" in text and any(match[0] == "#" for match in matches)
