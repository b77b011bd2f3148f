"""The two themes, and the styles that lines of text name. Colour only repeats a word or a mark."""

from functools import cache

from rich.style import Style
from textual.theme import Theme

DARK = Theme(
    name="geophi-dark",
    primary="#87afff",
    accent="#ffd787",
    foreground="#dadada",
    background="#1c1c1c",
    surface="#262626",
    panel="#303030",
    success="#87d787",
    warning="#ffd75f",
    error="#ff8787",
    variables={
        "muted": "#a8a8a8",
        "rule": "#585858",
        "series": "#5fafff #ffaf5f #87d7ff #d787d7 #d7d75f #eeeeee",
        "footer-key-foreground": "#87afff",
        "block-cursor-background": "#87afff",
        "block-cursor-foreground": "#121212",
        "block-cursor-text-style": "bold",
    },
)
# For sunlight: every colour has a contrast of 7 to 1 or more on white.
LIGHT = Theme(
    name="geophi-light",
    dark=False,
    primary="#00337f",
    accent="#000000",
    foreground="#000000",
    background="#ffffff",
    surface="#eeeeee",
    panel="#e4e4e4",
    success="#004d1a",
    warning="#703800",
    error="#9c0000",
    variables={
        "muted": "#3a3a3a",
        "rule": "#808080",
        "series": "#00337f #8a2b00 #004a63 #73135c #4d4200 #000000",
        "footer-key-foreground": "#00337f",
        "block-cursor-background": "#00337f",
        "block-cursor-foreground": "#ffffff",
        "block-cursor-text-style": "bold",
    },
)
THEMES = {"dark": DARK, "light": LIGHT}


@cache
def _styles(theme_name: str) -> dict[str, Style]:
    theme = next(theme for theme in THEMES.values() if theme.name == theme_name)
    series = enumerate(theme.variables["series"].split())
    return {
        "dim": Style(color=theme.variables["muted"]),
        "rule": Style(color=theme.variables["rule"]),
        "bold": Style(bold=True),
        "heading": Style(color=theme.primary, bold=True),
        "key": Style(bold=True),
        "advice": Style(color=theme.primary),
        "passes": Style(color=theme.success, bold=True),
        "partial": Style(color=theme.warning, bold=True),
        "fails": Style(color=theme.error, bold=True),
        "warning": Style(color=theme.warning),
        "error": Style(color=theme.error, bold=True),
        "cursor": Style(color=theme.primary, reverse=True, bold=True),
        "chosen": Style(color=theme.variables["muted"], reverse=True),
        **{f"series{number}": Style(color=colour) for number, colour in series},
    }


@cache
def style_of(theme_name: str, names: str, base: Style) -> Style:
    return Style.combine([base, *(_styles(theme_name)[name] for name in names.split())])
