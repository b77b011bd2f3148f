"""Dates as they are typed. One that could be read two ways is refused."""

import re
from contextlib import suppress
from datetime import date, datetime

from geophi_tui.text.errors import InputError


def parse_date(text: str) -> date:
    if text.lower() == "today":
        return date.today()
    words, found = re.sub(r"[\s/.,-]+", " ", text), set()
    for form in ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%b %d %Y"):
        with suppress(ValueError):
            found.add(datetime.strptime(words, form).date())
    if len(found) > 1:
        raise InputError(
            f"'{text}' could be {' or '.join(map(str, sorted(found)))}; type one of those"
        )
    if not found:
        raise InputError(f"'{text}' is not a date such as 2026-01-31, 31 Jan 2026 or today")
    return found.pop()
