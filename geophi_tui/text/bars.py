"""A share of a whole, drawn as a bar."""

from geophi_tui.text.charset import Charset

_EIGHTHS = " ▏▎▍▌▋▊▉"


def bar(share: float, width: int, charset: Charset) -> str:
    """Draw a bar that is `width` cells long at a share of 1 or more. Any share above 0 shows."""
    if not (share > 0 and width):
        return ""
    eighths = max(1, round(8 * width * min(share, 1)))
    if charset.ascii:
        return "#" * max(1, round(eighths / 8))
    return ("█" * (eighths // 8) + _EIGHTHS[eighths % 8]).rstrip()
