"""The table of reactions within the printed output of STAAD, or a text export of SAP2000."""

import re

from geophi_tui.exchange.tables.cells import Cells, CellValue, is_number
from geophi_tui.text.errors import InputError

_TITLE = re.compile(r"SUPPORT REACTIONS *-UNIT +(\S+) +(\S+)")
_ECHOED_CASE = re.compile(r"\s*\d+\.\s+LOAD(?:ING)?\s+(COMB\w*\s+)?(\d+)\b\s*(.*)", re.IGNORECASE)
_ECHOED_FACTORS = re.compile(r"\s*\d+\.\s+((?:\d+\s+-?\d*\.?\d+\s*)+)-?\s*")
_SAP_ROW = re.compile(r"(?m)^\s*Joint=.*\bOutputCase=.*\bF3=")
_SAP_UNITS = re.compile(r'CurrUnits="(\w+), *(\w+)')
_FORCES = ("FX", "FY", "FZ", "MX", "MY", "MZ")


def printed_reactions(text: str, name: str) -> Cells | None:
    if _TITLE.search(text):
        return _staad_cells(text, name)
    return _sap_cells(text, name) if "OutputCase=" in text and _SAP_ROW.search(text) else None


def _sap_cells(text: str, name: str) -> Cells:
    """Read rows that name their own values, as `Joint=1 OutputCase=DEAD F1=0.5`."""
    records = {
        number: {key: value.strip('"') for key, value in re.findall(r'(\w+)=("[^"]*"|\S+)', line)}
        for number, line in enumerate(text.split("\n"), 1)
        if _SAP_ROW.match(line)
    }
    keys = list(dict.fromkeys(key for record in records.values() for key in record))
    rows: list[tuple[int, list[CellValue]]] = []
    if units := _SAP_UNITS.search(text):
        rows.append((0, [f"Units: {units[1]}, {units[1]}-{units[2]}"]))
    rows.append((0, list(keys)))
    rows += [(number, [record.get(key, "") for key in keys]) for number, record in records.items()]
    return Cells(name, rows, " ")


def _cases_in(lines: list[str]) -> dict[str, tuple[str, str]]:
    """Read each case's name and type from the input, which the output repeats."""
    cases = {}
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if found := _ECHOED_CASE.match(line):
            title = re.sub(r"(?i)\b(LOADTYPE( None)?|TITLE|REDUCIBLE)\b", "", found[3])
            summed = found[1] or re.match(r"(?i)\s*\d+\.\s+REPEAT LOAD", following)
            pairs = _ECHOED_FACTORS.fullmatch(following) if found[1] else None
            if pairs and any(abs(float(factor)) > 1 for factor in pairs[1].split()[1::2]):
                title += " (factored)"
            cases[found[2]] = " ".join([found[2], *title.split()]), "Combination" if summed else ""
    return cases


def _staad_cells(text: str, name: str) -> Cells:
    """Gather the rows from all the pages, which must be in the same units."""
    lines = text.split("\n")
    cases, joint = _cases_in(lines), ""
    rows: list[tuple[int, list[CellValue]]] = []
    units: list[tuple[str, str]] = []
    in_table = False
    for number, line in enumerate(lines, 1):
        words = line.split()
        if title := _TITLE.search(line):
            in_table = True
            units.append((title[1], title[2]))
        elif re.search(r"END OF LATEST|^\s*\d+\.\s+[A-Z]", line):
            in_table = False
        elif in_table and words and words[0].isdigit():
            # Wide numbers run into one another, with only the sign between them.
            words = re.sub(r"(?<=\d)-", " -", line).split()
            if len(words) not in (7, 8) or not all(map(is_number, words)):
                raise InputError(f"{name}, line {number}: is not a row of six reactions")
            joint = words[0] if len(words) == 8 else joint
            rows.append((number, [joint, *cases.get(words[-7], (words[-7], "")), *words[-6:]]))
    if len(set(units)) > 1:
        raise InputError(f"{name}: prints its reactions in more than one set of units")
    force, arm = units[0]
    arm = "m" if arm.upper() == "METE" else arm
    stated: list[CellValue] = ["", "", "", *[force] * 3, *[f"{force}-{arm}"] * 3]
    return Cells(name, [(0, ["Joint", "Case", "Case Type", *_FORCES]), (0, stated), *rows], " ")
