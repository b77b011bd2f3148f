"""Reading the samples of a correlation: any two quantities, or φ and SBC."""

import re
from collections import Counter

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint, is_placeholder
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import CellRow, Cells, as_text, cell_at, count_numbers, filled
from geophi_tui.exchange.tables.data_row import DataRow
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Sample
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark

_NAME = re.compile(r"(sample|test|name|id|no|#|ref|hole|location)\b.*|#", re.IGNORECASE)


def read_pairs(cells: Cells, options: Options) -> Batch:
    """Read x and then y under their headings. Other columns may give samples a name and a use."""
    rows = cells.filled_rows
    start = next((n for n, (_, row) in enumerate(rows) if len(filled(row)) > 1), 0)
    (_, headings), *body = rows[start:]
    titles = [as_text(cell).strip() for cell in headings]
    if not (columns := _columns_by_key(titles)) or not body or count_numbers(headings):
        cause = "a correlation takes two columns under their headings, x and then y"
        raise InputError(f"{cells.title}: {cause}")
    labels = titles[columns["x"]], titles[columns["y"]]
    batch = Batch(cells.name, labels=labels)
    numbers = (cell_at(row, columns[key]) for _, row in body for key in "xy")
    mark = options.decimal or cells.decimal_mark(numbers)
    for number, (line, row) in enumerate(body, 1):
        try:
            if filled(row[len(titles) :]):
                raise InputError("has more cells than there are headings")
            sample = _sample(str(number), row, columns, mark)
        except InputError as error:
            raise InputError(f"{cells.place(line)}: {error}") from error
        key = fingerprint(*labels, number, *map(as_text, row))
        batch.samples.append(replace(sample, source=cells.name, source_key=key))
    return batch


def _columns_by_key(titles: list[str]) -> dict[str, int]:
    names = [n for n, title in enumerate(titles) if _NAME.fullmatch(title)]
    uses = [n for n, title in enumerate(titles) if title.lower() == "use"]
    extra = {key: found[0] for key, found in (("id", names), ("use", uses)) if found}
    rest = [n for n, title in enumerate(titles) if title and n not in extra.values()]
    return {"x": rest[0], "y": rest[1], **extra} if len(rest) == 2 else {}


def _sample(name: str, row: CellRow, columns: dict[str, int], mark: DecimalMark | None) -> Sample:
    sample = Sample(name)
    for key, index in columns.items():
        if not is_placeholder(text := as_text(cell_at(row, index))):
            own_mark = mark if isinstance(row[index], str) else "."
            sample = replace(sample, **{key: fields_of(Sample)[key].parse(text, None, own_mark)})
    return sample


def read_sbc_samples(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[str]:
    layout.require("friction angle", "phi")
    repeats: Counter[str] = Counter()
    for number, row in enumerate(rows, 1):
        if row.fault or row.hidden:
            batch.skipped.append(row.fault or f"row {row.line}: it is hidden")
        elif not {"phi", "sbc"} <= row.values.keys():
            batch.skipped.append(f"line {row.line}: it has no φ or no SBC")
        else:
            name = row.values.get("test") or row.values.get("specimen", "")
            fields = row.fields("phi", "sbc", "use")
            content = fingerprint(name, row.values["phi"], row.values["sbc"])
            repeats[content] += 1
            fields |= {"source": batch.source, "source_key": fingerprint(content, repeats[content])}
            batch.samples.append(Sample(name or str(number), **fields))
    if not batch.samples and (faults := [row.fault for row in rows if row.fault]):
        raise InputError(faults[0])
    return ["test", "phi", "sbc", "use"]
