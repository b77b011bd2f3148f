"""Sending only the cells that differ from the last frame. Textual repaints whole widgets."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from rich.cells import cell_len
from rich.color import ColorSystem
from rich.console import COLOR_SYSTEMS, Console
from rich.style import Style
from textual._compositor import ChopsUpdate, Compositor, CompositorUpdate, LayoutUpdate
from textual.strip import Strip

Pen = tuple[str, str, str]
"""The codes of the attributes, the colour and the background."""
PaintedRow = tuple[str, list[Pen]]

# Moving the cursor costs about as much as resending this many cells.
_GAP = 4


@lru_cache(maxsize=2048)
def _pen(style: Style | None, system: ColorSystem | None) -> Pen:
    if style is None or system is None:
        return "", "", ""
    flags = (style.bold, style.dim, style.italic, style.underline, None, None, style.reverse)
    colour, background = (
        ";".join(each.downgrade(system).get_ansi_codes(foreground=front))
        if each and not each.is_default
        else ""
        for each, front in ((style.color, True), (style.bgcolor, False))
    )
    return ";".join(str(code) for code, on in enumerate(flags, 1) if on), colour, background


def _row(strip: Strip, system: ColorSystem | None) -> PaintedRow:
    """Give each character a pen. A space has only a background, unless underlined or reversed."""
    pens: list[Pen] = []
    for text, style, _ in strip:
        pen = _pen(style, system)
        blank = pen if "4" in pen[0] or "7" in pen[0] else ("", "", pen[2])
        pens += [blank if character == " " else pen for character in text]
    return strip.text, pens


def _spans(old: PaintedRow | None, new: PaintedRow) -> Iterator[range]:
    """Yield the columns to resend. A row with wide or combining characters goes whole."""
    if old is None or len(old[0]) != len(new[0]) or not all(map(_is_narrow, (old[0], new[0]))):
        yield range(len(new[0]))
        return
    pairs = zip(*old, *new, strict=True)
    changed = [x for x, (a, pen_a, b, pen_b) in enumerate(pairs) if a != b or pen_a != pen_b]
    start = 0
    for n, x in enumerate(changed):
        if n + 1 == len(changed) or changed[n + 1] - x > _GAP:
            yield range(changed[start], x + 1)
            start = n + 1


def _is_narrow(text: str) -> bool:
    return text.isascii() or all(cell_len(character) == 1 for character in set(text))


def _same_blank(held: Pen | None, pen: Pen) -> bool:
    """Tell whether a space looks the same in both pens. Bold (1) does not show on it."""
    return held is not None and not pen[0] and held[0] in ("", "1") and held[2] == pen[2]


def _switch(old: Pen | None, new: Pen) -> str:
    if old and old[0] == new[0] and all(b or not a for a, b in zip(old, new, strict=True)):
        return f"\x1b[{';'.join(b for a, b in zip(old, new, strict=True) if a != b)}m"
    return f"\x1b[{';'.join(filter(None, ('0', *new)))}m"


def _patched(strips: Sequence[Strip], update: ChopsUpdate) -> list[Strip]:
    """Put in the pieces that were rendered again. Only those within its spans are complete."""
    spans: dict[int, list[tuple[int, int]]] = {}
    for y, start, end in update.spans:
        spans.setdefault(y, []).append((start, end))
    patched = list(strips)
    for y in spans.keys() & range(len(strips)):
        pieces = []
        for (left, piece), right in zip(update.chops[y].items(), update.chop_ends[y], strict=True):
            fresh = piece is not None and any(
                start < right and left < end for start, end in spans[y]
            )
            pieces.append(piece if fresh else strips[y].crop(left, right))
        patched[y] = Strip.join(pieces)
    return patched


class Frames:
    """What the terminal is showing."""

    def __init__(self) -> None:
        self._strips: Sequence[Strip] = ()
        self._rows: dict[int, PaintedRow] = {}
        self._has_every_update = False

    def forget(self) -> None:
        self._strips, self._rows = (), {}

    def miss_an_update(self) -> None:
        """Note that something was rendered and not shown, so that no patch would be complete."""
        self._has_every_update = False

    def _after(self, update: CompositorUpdate, compositor: Compositor) -> Sequence[Strip]:
        """Return every row as it is after an update."""
        if isinstance(update, LayoutUpdate):
            return [Strip.join(pieces) for pieces in update.strips]
        size = (self._strips[0].cell_length, len(self._strips)) if self._strips else None
        if isinstance(update, ChopsUpdate) and self._has_every_update and size == compositor.size:
            return _patched(self._strips, update)
        return compositor.render_strips()

    def changes(
        self, update: CompositorUpdate, compositor: Compositor, console: Console
    ) -> "Changes | None":
        strips, self._has_every_update = self._after(update, compositor), True
        if len(strips) != len(self._strips) or strips[0].cell_length != self._strips[0].cell_length:
            self.forget()
        system = COLOR_SYSTEMS.get(console.color_system or "")
        sequence = "".join(self._escapes(strips, system))
        self._strips = strips
        return Changes(sequence + "\x1b[0m") if sequence else None

    def _escapes(self, strips: Sequence[Strip], system: ColorSystem | None) -> Iterator[str]:
        held = None
        for y, strip in enumerate(strips):
            if self._strips and (strip is self._strips[y] or strip == self._strips[y]):
                continue
            old, (text, pens) = self._rows.get(y), _row(strip, system)
            self._rows[y] = text, pens
            for span in _spans(old, (text, pens)) if old != (text, pens) else ():
                yield f"\x1b[{y + 1};{span.start + 1}H"
                for x in span:
                    if pens[x] != held and not (text[x] == " " and _same_blank(held, pens[x])):
                        yield _switch(held, pens[x])
                        held = pens[x]
                    yield text[x]


class Changes(CompositorUpdate):
    def __init__(self, sequence: str) -> None:
        self._sequence = sequence

    def render_segments(self, console: Console) -> str:
        return self._sequence

    def __rich__(self) -> str:
        return self._sequence
