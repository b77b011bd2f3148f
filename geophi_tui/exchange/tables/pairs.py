"""Samples of any two quantities, for a correlation."""

import re

from geophi_tui.exchange.batch import Batch, fingerprint, is_placeholder
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import Cells, as_text, is_number
from geophi_tui.exchange.tables.data_rows import decimal_mark
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Sample
from geophi_tui.text.errors import InputError

_NAME = re.compile(r"(sample|test|name|id|no|#|ref|hole|location)\b.*|#", re.IGNORECASE)


def read_pairs(cells: Cells, options: Options) -> Batch:
    """The first row names them, x first. A column may also name the samples, and one their use."""
    rows = [pair for pair in cells.rows if any(map(as_text, pair[1]))]
    start = next((n for n, (_, row) in enumerate(rows) if sum(cell != "" for cell in row) > 1), 0)
    (_, head), *body = rows[start:]
    titles = [as_text(cell).strip() for cell in head]
    names = [n for n, title in enumerate(titles) if _NAME.fullmatch(title)][:1]
    uses = [n for n, title in enumerate(titles) if title.lower() == "use"][:1]
    columns = [n for n, title in enumerate(titles) if title and n not in names + uses]
    if len(columns) != 2 or not body or any(map(is_number, head)):
        raise InputError(
            f"{cells.title}: a correlation takes two columns under their headings, x and then y"
        )
    batch, specs = (
        Batch(cells.name, labels=(titles[columns[0]], titles[columns[1]])),
        fields_of(Sample),
    )
    texts = [row[n] for _, row in body for n in columns if n < len(row)]
    mark = options.decimal or decimal_mark(
        [t for t in texts if isinstance(t, str)], cells.delimiter
    )
    keys = dict(
        zip([*columns, *names, *uses], ["x", "y", *["id"] * len(names), "use"], strict=False)
    )
    for number, (line, row) in enumerate(body, 1):
        if any(map(as_text, row[len(titles) :])):
            raise InputError(f"{cells.place(line)}: has more cells than there are headings")
        given = {
            key: row[n]
            for n, key in keys.items()
            if n < len(row) and not is_placeholder(as_text(row[n]))
        }
        try:
            values = {
                k: specs[k].parse(as_text(c), None, mark if isinstance(c, str) else ".")
                for k, c in given.items()
            }
        except InputError as error:
            raise InputError(f"{cells.place(line)}: {error}") from error
        key = fingerprint(*batch.labels or (), number, *map(as_text, row))
        batch.samples.append(
            Sample(**{"id": str(number), **values}, source=cells.name, source_key=key)
        )
    return batch
