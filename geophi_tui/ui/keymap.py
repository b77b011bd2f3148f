"""The actions as Textual's bindings, footer hints and palette commands."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from textual.binding import Binding
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from geophi_tui.ui.actions import ACTIONS, KeyAction, key_name

_ALWAYS = ("help", "palette", "save", "quit")
_GRIDS_OWN = ("delete", "tab")


def bindings() -> Iterator[Binding]:
    """Bind each key twice: once for the footer to show, and once to act at all times."""
    for action in ACTIONS.values():
        for key in action.keys:
            urgent, shown = key == "ctrl+q", key_name(key, short=True)
            if action.hint:
                call = f"hinted({action.name!r}, {key!r})"
                yield Binding(
                    key, call, action.hint, key_display=shown, priority=urgent, tooltip=action.title
                )
            call, id = f"run({action.name!r})", f"{action.name}.{key}"
            yield Binding(key, call, action.title, show=False, priority=urgent, id=id)


@cache
def hinted(names: tuple[str, ...], typing: bool, width: int) -> set[tuple[str, str]]:
    """Return the actions that fit in the footer, each with a key that works at the focus."""
    chosen = set()
    for name in dict.fromkeys((*_ALWAYS, *names)):
        action = ACTIONS[name]
        keys = [k for k in action.keys if not (typing and (len(k) == 1 or k in _GRIDS_OWN))]
        needed = len(key_name(keys[0], short=True)) + len(action.hint) + 3
        if needed <= width:
            width -= needed
            chosen.add((name, keys[0]))
    return chosen


class Commands(Provider):
    """Every action, those of this screen first. All the words typed must be in its title."""

    def _found(self, query: str) -> Iterator[tuple[Content, KeyAction[Any]]]:
        query = query.lower()
        actions = sorted(ACTIONS.values(), key=lambda action: not action.available(self.screen))
        actions.sort(key=lambda action: not action.title.lower().startswith(query))
        actions.sort(key=lambda action: action.title.lower() != query)
        for action in actions:
            applies = action.available(self.screen) or not action.on
            aside = action.key_names if applies else action.on[0].tab.title
            if action.name != "palette" and all(w in action.title.lower() for w in query.split()):
                yield Content.assemble(action.title, (f"  {aside}", "not bold italic")), action

    def _command(self, action: KeyAction[Any]) -> Callable[[], object]:
        return partial(self.app.run_action, f"command({action.name!r})")

    async def discover(self) -> Hits:
        for prompt, action in self._found(""):
            yield DiscoveryHit(prompt, self._command(action), action.title)

    async def search(self, query: str) -> Hits:
        for rank, (prompt, action) in enumerate(self._found(query), 1):
            yield Hit(1 / rank, prompt, self._command(action), action.title)
