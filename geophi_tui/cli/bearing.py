"""`geophi bearing`: one footing, with a flag for each key of a footing and of its soil."""

import re
from collections.abc import Iterator
from typing import Any

import click

from geophi_tui.analysis.engine import Analysis
from geophi_tui.cli.console import ascii_option, charset, exit_with, json_option, page_width
from geophi_tui.cli.results import print_json
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import FORMAT, Project, Settings, Soil
from geophi_tui.project.records.footing import TABLE_KEYS, Action, FactorOverride, Footing
from geophi_tui.report.documents import calc
from geophi_tui.report.formats import text
from geophi_tui.report.formats.json import JSON_FORMAT, results_of
from geophi_tui.text.charset import Charset
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_quantity
from geophi_tui.text.units import System

_NOT_FLAGS = ("id", "notes", "soil", "strength_from", "strength_basis", "strength_use", *TABLE_KEYS)
_SOIL_KEYS = (
    *("youngs_modulus_kpa", "poisson_ratio", "compression_index", "swelling_index"),
    *("preconsolidation_kpa", "ocr", "kind", "spt_n", "consolidation_factor"),
)
_FIELDS = {key: spec for key, spec in fields_of(Footing).items() if key not in _NOT_FLAGS}
_FIELDS |= {key: fields_of(Soil)[key] for key in _SOIL_KEYS}
_ASCII = Charset(ascii=True)


def _flag(key: str) -> str:
    return "--soil-kind" if key == "kind" else "--" + _without_unit(key)


def _without_unit(key: str) -> str:
    return re.sub(r"_(kn_m3|kpa|knm|kn|deg|mm|m)$", "", key).replace("_", "-")


def _options() -> Iterator[click.Option]:
    for key, spec in _FIELDS.items():
        flag, help_text = _flag(key), _ASCII(f"{spec.label}. {spec.help}")
        if spec.base is bool:
            yield click.Option([f"{flag}/--no-{flag[2:]}", key], default=None, help=help_text)
        elif spec.names:
            choice = click.Choice(list(spec.names), case_sensitive=False)
            yield click.Option([flag, key], type=choice, help=help_text)
        else:
            unit = _ASCII(spec.unit(None).symbol) or "NUMBER"
            aliases = ["--gamma"] if key == "unit_weight_kn_m3" else []
            yield click.Option([flag, *aliases, key], metavar=unit, help=help_text)


def _value(spec: Field, given: Any) -> Any:
    """Parse a flag. An unreadable number is bad usage; an impossible one, the footing's error."""
    try:
        return parse_quantity(given, spec.kind, spec.unit(None)) if spec.numeric else given
    except InputError as error:
        raise click.BadParameter(_ASCII(str(error)), param_hint=_flag(spec.key)) from error


def _partial_factors(items: tuple[str, ...]) -> tuple[FactorOverride, ...]:
    names = [key for key, spec in fields_of(FactorOverride).items() if spec.numeric]
    chosen: dict[Any, dict[str, Any]] = {}
    for item in items:
        match = re.fullmatch(rf"(DA1-[12]|DA[23])\.({'|'.join(names)})=(\d+\.?\d*)", item)
        if match is None:
            message = f"write it as DA2.resistance=1.2; the factors are {', '.join(names)}"
            raise click.BadParameter(message, param_hint="--partial-factor")
        chosen.setdefault(match[1], {})[match[2]] = float(match[3])
    return tuple(FactorOverride(name, **values) for name, values in chosen.items())


def _action(item: str, fields: dict[str, Field]) -> Action:
    """Parse an action such as `Wind:vertical=-40,moment-b=120,group=Wind`."""
    name, _, settings = item.rpartition(":")
    specs = {_without_unit(key): spec for key, spec in fields.items() if key not in ("id", "notes")}
    values: dict[str, Any] = {}
    for setting in settings.split(","):
        key, equals, given = (part.strip() for part in setting.partition("="))
        spec = specs.get(key.replace("_", "-")) or fields.get(key)
        if not name.strip() or not equals or spec is None or spec.key in (*values, "id"):
            message = f"write it as Wind:vertical=-40,moment-b=120, with each of {', '.join(specs)}"
            raise click.BadParameter(_ASCII(f"{message} at most once"), param_hint="--action")
        try:
            values[spec.key] = spec.parse(given)
        except InputError as error:
            message = _ASCII(f"{name}, {key}: {error}")
            raise click.BadParameter(message, param_hint="--action") from error
    return Action(name.strip(), **values)


@click.command("bearing", params=list(_options()))
@click.option(
    "--partial-factor",
    "partial",
    multiple=True,
    metavar="DA2.resistance=1.2",
    help="Override an EN 1997 partial factor.",
)
@click.option(
    "--action",
    "actions",
    multiple=True,
    metavar="Wind:vertical=-40,moment-b=120",
    help="A further action. It may also have kind=permanent, group=NAME and psi0=0.6.",
)
@click.option(
    "--units",
    type=click.Choice(list(fields_of(Settings)["units"].names)),
    default="si",
    help="Units of the printed results. Flags are SI unless a unit follows the number. On a "
    "strip, loads are per metre run, or per foot run if in kips or pounds.",
)
@json_option
@ascii_option
def bearing_command(
    partial: tuple[str, ...],
    actions: tuple[str, ...],
    units: System,
    as_json: bool,
    ascii_only: bool | None,
    **flags: Any,
) -> None:
    """Work out one footing, without a project.

    For example: geophi bearing --phi 30 --width 2 --depth 1 --unit-weight 18
    """
    shaped = Footing("F", shape=flags["shape"] or "strip")
    fields = _FIELDS | shaped.fields()
    values = {key: _value(fields[key], given) for key, given in flags.items() if given is not None}
    ground = {key: values.pop(key) for key in _SOIL_KEYS if key in values}
    soils = (Soil("Soil", **ground),) if ground else ()
    values["action"] = tuple(_action(item, shaped.action_fields()) for item in actions)
    footing = Footing(
        "F", soil="Soil" if soils else "", partial_factors=_partial_factors(partial), **values
    )
    analysis = Analysis(Project(FORMAT, Settings(units=units), soil=soils, footing=(footing,)))
    errors = analysis.footing(footing).errors
    if as_json:
        print_json({"format": JSON_FORMAT, **results_of(analysis)["footings"][0]})
    elif not errors:
        blocks = calc.results(analysis, [("footing", footing)])
        click.echo(text.as_text(blocks, page_width(), charset(ascii_only)), nl=False)
    exit_with([error.message for error in errors])
