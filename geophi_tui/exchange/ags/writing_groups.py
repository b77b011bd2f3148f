"""The groups of an AGS4 file (dictionary 4.1.1), filled row by row and then written out."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from geophi_tui.exchange.ags.writing_keys import as_ascii
from geophi_tui.text.errors import InputError

AgsValues = Mapping[str, str | float | None]

_SAMPLE = "LOCA_ID:ID SAMP_TOP:2DP:m SAMP_REF:X SAMP_TYPE:PA SAMP_ID:ID"
_SPECIMEN = f"{_SAMPLE} SPEC_REF:X SPEC_DPTH:2DP:m"
_GENERAL, _STAGE = f"{_SPECIMEN} SPEC_DESC:X", f"{_SPECIMEN} _TESN:X"
_DENSITY, _NOTES = "_BDEN:2DP:Mg/m3 _DDEN:2DP:Mg/m3", "_REM:X _METH:X"
# HEADING:TYPE:UNIT, in the dictionary's order; a heading that starts with _ takes its group's name.
# EXACT stands for as many decimals as the column's values need.
_GROUPS = {
    "PROJ": "_ID:ID _NAME:X",
    "TRAN": "_ISNO:X _DATE:DT:yyyy-mm-dd _PROD:X _STAT:X _AGS:X _RECV:X _DLIM:X _RCON:X",
    "ABBR": "_HDNG:X _CODE:X _DESC:X",
    "TYPE": "_TYPE:X _DESC:X",
    "UNIT": "_UNIT:X _DESC:X",
    "LOCA": "_ID:ID _REM:X _FDEP:EXACT:m",
    "GEOL": "LOCA_ID:ID _TOP:EXACT:m _BASE:EXACT:m _DESC:X _GEOL:PA _REM:X",
    "ISPT": "LOCA_ID:ID _TOP:EXACT:m _MAIN:EXACT _NVAL:EXACT _REP:X _ERAT:EXACT:%",
    "WSTG": "LOCA_ID:ID _DPTH:EXACT:m _REM:X",
    "MONG": "LOCA_ID:ID _ID:X _DIS:2DP:m",
    "MOND": "LOCA_ID:ID MONG_ID:X MONG_DIS:2DP:m _DTIM:DT:yyyy-mm-ddThh:mm:ss _TYPE:PA _REF:X "
    "_RDNG:EXACT _UNIT:PU _REM:X",
    "SAMP": _SAMPLE,
    "LLPL": f"{_SPECIMEN} _LL:EXACT:% _PL:EXACT:%",
    "LNMC": f"{_SPECIMEN} _MC:EXACT:%",
    "LDEN": f"{_SPECIMEN} _BDEN:EXACT:Mg/m3",
    "CONG": _SPECIMEN,
    "CONS": f"{_SPECIMEN} _INCN:X _INCF:EXACT:kPa _INMV:EXACT:m2/MN",
    "SHBG": f"{_GENERAL} _COND:PA _PCOH:2DP:kPa _PHI:2DP:deg _RCOH:2DP:kPa _RPHI:2DP:deg {_NOTES}",
    "SHBT": f"{_STAGE} {_DENSITY} _NORM:2DP:kPa _DISP:X:mm/min _PEAK:2DP:kPa _RES:2DP:kPa "
    "_PDIS:2DP:mm _PDEN:X:Mg/m3 _IVR:2DP _MCI:X:% _HGT:2DP:mm _PVST:2DP:kPa _RVST:2DP:kPa",
    "TREG": f"{_GENERAL} _TYPE:PA _COND:PA _COH:2DP:kPa _PHI:2DP:deg _FCR:X {_NOTES}",
    "TRET": f"{_STAGE} _SDIA:2DP:mm _LEN:2DP:mm _IMC:X:% {_DENSITY} _CONP:2DP:kPa _CELL:2DP:kPa "
    "_PWPI:2DP:kPa _STRR:X:%/hr _STRN:2DP:% _DEVF:2DP:kPa _PWPF:2DP:kPa _MODE:PA _VERT:2DP:% "
    "_VOLM:2DP:% _IVR:2DP _SATR:2DP:% _CVP:2DP:kPa _CRP:2DP:kPa",
    "TRIG": f"{_GENERAL} _TYPE:PA _COND:PA {_NOTES}",
    "TRIT": f"{_STAGE} _SDIA:2DP:mm _SLEN:2DP:mm _IMC:X:% _CELL:2DP:kPa _DEVF:2DP:kPa {_DENSITY} "
    "_STRN:2DP:% _CU:2DP:kPa _MODE:PA _RATE:X:%/min",
}
_TYPES = {
    "ID": "Identifier",
    "X": "Text",
    "PA": "Code listed in ABBR",
    "DT": "Date",
    "PU": "Unit listed in UNIT",
}
_MOST_DECIMALS = 6
_UNITS = {
    "m": "metre",
    "mm": "millimetre",
    "kPa": "kilopascal",
    "Mg/m3": "megagrams per cubic metre",
    "deg": "degree",
    "mm/min": "millimetres a minute",
    "%/min": "percent a minute",
    "%/hr": "percent an hour",
    "%": "percent",
    "m2/MN": "square metres per meganewton",
    "yyyy-mm-dd": "date",
    "yyyy-mm-ddThh:mm:ss": "date and time",
}


@dataclass
class AgsExport:
    """The rows of each group, and what the user should know about them."""

    rows: dict[str, list[AgsValues]] = field(default_factory=lambda: defaultdict(list))
    remarks: list[str] = field(default_factory=list)
    incomplete: bool = False
    _owners: dict[tuple[object, ...], str] = field(default_factory=dict)
    _locations: dict[str, str] = field(default_factory=dict)

    def has(self, group: str, keys: AgsValues) -> bool:
        return (group, *keys.values()) in self._owners

    def add(self, group: str, keys: AgsValues, values: AgsValues, test: str = "") -> None:
        """Add a row, unless one has these keys. Raise an error if that is another test's."""
        identity = (group, *keys.values())
        if identity not in self._owners:
            self._owners[identity] = test
            self.rows[group].append({**keys, **values})
        elif (other := self._owners[identity]) != test:
            raise InputError(f"tests {other} and {test} have the same AGS keys; delete one")

    def add_location(self, name: str, values: AgsValues) -> None:
        if (other := self._locations.setdefault(as_ascii(name), name)) != name:
            raise InputError(
                f"AGS allows only ASCII, in which the locations {other} and {name} would be the "
                "same; rename one"
            )
        self.add("LOCA", {"_ID": as_ascii(name)}, values)

    def define(self, heading: str, code: str, meaning: str) -> None:
        self.add("ABBR", {"_HDNG": heading, "_CODE": code}, {"_DESC": meaning})

    def leave_out(self, what: str, cause: str) -> None:
        self.remarks.append(f"{what} is left out: {cause}")
        self.incomplete = True

    def as_bytes(self) -> bytes:
        layouts = {group: list(self._layout(group)) for group in _GROUPS if self.rows[group]}
        self._define_types_and_units([column for layout in layouts.values() for column in layout])
        output = io.StringIO()
        writer = csv.writer(output, quoting=csv.QUOTE_ALL)
        for group in filter(self.rows.get, _GROUPS):
            # The rows of TYPE and UNIT were added after the other groups were laid out.
            headings, kinds, units = zip(*(layouts.get(group) or self._layout(group)), strict=True)
            writer.writerow(["GROUP", group])
            writer.writerow(["HEADING", *(group + h if h[0] == "_" else h for h in headings)])
            writer.writerows([["UNIT", *units], ["TYPE", *kinds]])
            for row in self.rows[group]:
                writer.writerow(["DATA", *map(_cell, map(row.get, headings), kinds)])
            writer.writerow([])
        return output.getvalue().encode()

    def _define_types_and_units(self, columns: list[tuple[str, str, str]]) -> None:
        for kind in sorted({kind for _, kind, _ in columns}):
            meaning = _TYPES.get(kind) or f"Value to {kind[:-2]} decimal places"
            self.add("TYPE", {"_TYPE": kind}, {"_DESC": meaning})
        for unit in sorted({unit for _, _, unit in columns if unit}):
            self.add("UNIT", {"_UNIT": unit}, {"_DESC": _UNITS[unit]})

    def _layout(self, group: str) -> Iterator[tuple[str, str, str]]:
        """Yield the heading, type and unit of each column."""
        for item in _GROUPS[group].split():
            heading, kind, unit = [*item.split(":", 2), ""][:3]
            if heading in ("SAMP_TOP", "SPEC_DPTH"):
                kind = self._depth_type(heading)
            elif kind == "EXACT":
                kind = f"{self._decimals(group, heading, unit)}DP"
            elif heading == "SAMP_ID":
                names = [row[heading] for row in self.rows["SAMP"] if row[heading]]
                kind = kind if len(set(names)) == len(names) else "X"
            elif kind == "PA" and not self.rows["ABBR"]:
                kind = "X"
            yield heading, kind, unit

    def _depth_type(self, heading: str) -> str:
        """Find one type for a key in all the groups. Imported depths keep their own text."""
        texts = {row.get(heading) for rows in self.rows.values() for row in rows}
        forms = [re.fullmatch(r"\d+\.(\d+)", str(text)) for text in texts if text]
        kinds = {f"{len(form[1])}DP" if form else "X" for form in forms} or {"2DP"}
        return kinds.pop() if len(kinds) == 1 else "X"

    def _decimals(self, group: str, heading: str, unit: str) -> int:
        """Count the decimals that keep every value of a column. Depths have at least two."""
        values = (row.get(heading) for row in self.rows[group])
        texts = (f"{v:.{_MOST_DECIMALS}f}" for v in values if isinstance(v, int | float))
        needed = max((len(text.rstrip("0").partition(".")[2]) for text in texts), default=0)
        return max(needed, 2) if unit == "m" else needed


def has_heading(group: str, heading: str) -> bool:
    return f" {heading}:" in _GROUPS[group]


def _cell(value: str | float | None, kind: str) -> str:
    if value is None or isinstance(value, str):
        return as_ascii(value or "")
    decimals = int(kind.removesuffix("DP")) if kind.endswith("DP") else 2
    return f"{value:z.{decimals}f}"
