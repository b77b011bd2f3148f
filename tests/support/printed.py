"""A reader with a calculator, who sees only the printed working of a footing."""

import math
import re

from geophi_tui.report.blocks import Table, WorkedLines

NAME = re.compile(r"(?<![\w{])(?!π|Σ|ln\(|log_|[a-z]{3,4}\()[^\W\d_](?:[^\W\d_]|')*(?:_\{[^}]*\})?")
NUMBER = re.compile(r"(?<![\w.{])\d+\.?\d*")
CALCULATOR = {
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "tan": lambda x: math.tan(math.radians(x)),
    "atan": lambda x: math.degrees(math.atan(x)),
    "acos": lambda x: math.degrees(math.acos(x)),
    "exp": math.exp,
    "ln": math.log,
    "log": math.log10,
    "sqrt": math.sqrt,
    "pi": math.pi,
}


def keyed_in(numbers):
    """Work out a side of an equation that has only numbers in it."""
    text = numbers.replace("log_{10}", "log").replace("^{", "**(").replace("}", ")")
    for printed, typed in (("×", "*"), ("−", "-"), ("√", "sqrt"), ("π", "pi")):
        text = text.replace(printed, typed)
    return eval(text, dict(CALCULATOR))


def with_numbers(symbols, known):
    """Put into a formula the figure that was last printed for each of its symbols."""

    def in_exponent(power):
        flat = {re.sub("_?[{}]", "", name): figure for name, figure in known.items()}
        return "^{" + re.sub(r"[^\W\d]\w*'?", lambda n: f"({flat[n[0]]})", power[1]) + "}"

    text = NAME.sub(
        lambda name: f"({known[name[0]]})", re.sub(r"\^\{([^}]*)\}", in_exponent, symbols)
    )
    return re.sub(r"(?<=[\d)}π]) (?=[\d(√πa-z])", " × ", text)


def figure_of(result):
    return float(result.replace("−", "-").split(" ")[0].removesuffix("°"))


def agree(redone, printed, scale=None):
    return abs(redone - printed) <= 0.001 * abs(scale or printed) + 1e-9


def redo(blocks):
    """Redo every line and every row, and return the last figure that each symbol was given.

    A symbol that has not been printed raises KeyError: its number would come from nowhere.
    """
    known, columns, pending, used = {}, {}, [], []
    for block in blocks:
        if isinstance(block, Table):
            columns = _redo_table(block, pending, known)
            pending = []
        for line in block.rows if isinstance(block, WorkedLines) else ():
            if not line.result:
                pending += [line] if line.symbols else []
                continue
            printed = figure_of(line.result)
            if "Σ" in line.symbols:
                summed = re.sub(r"Σ ([^ /]+)", lambda m, c=columns: str(sum(c[m[1]])), line.symbols)
                assert agree(keyed_in(summed), printed), line.text
            elif line.symbols:
                assert agree(keyed_in(with_numbers(line.symbols, known)), printed), line.text
                assert not line.numbers or agree(keyed_in(line.numbers), printed), line.text
            known[line.name] = printed
            used += [printed] if line.name == "Used" else []
    return known | {"Used": used}


def _redo_table(table, formulas, known):
    columns = {
        column.label: [float(row[n]) for row in table.rows]
        for n, column in enumerate(table.columns)
        if not column.left
    }
    for line in formulas:
        greatest = max(map(abs, columns[line.name]))
        for n, printed in enumerate(columns[line.name]):
            row = known | {name: cells[n] for name, cells in columns.items()}
            assert agree(keyed_in(with_numbers(line.symbols, row)), printed, greatest), (
                line.text,
                n,
            )
    return columns
