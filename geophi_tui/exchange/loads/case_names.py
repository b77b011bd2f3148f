"""What kind of load a case is, from its name and from the type that a program gives it."""

import re
from typing import Literal, get_args

_Basic = Literal["permanent", "variable", "wind", "seismic"]
CaseKind = Literal[_Basic, "service", "skip", "factored", "combination", "modal"]
"""A "combination" is one that is not known to be either factored or for service."""

BASIC: tuple[CaseKind, ...] = get_args(_Basic)
CHOICES: tuple[CaseKind, ...] = (*BASIC, "service", "skip")

_WAY = r"(?:[pn]|pos|neg)?[xyz]?(?:[pn]|pos|neg|ecc)?"
_WORDS: dict[CaseKind, str] = {
    "permanent": r"(?:super(?:imposed)?)?dead(?:load)?|d|dl|s[ie]?dl?|adl|sdead|g|gk|"
    r"perm(?:anent)?|self(?:weight|wt)?|sw|swt|muerta|cm|pp|eigengewicht",
    "variable": r"live(?:load)?|l|ll|lr|rll|llr|lroof|rooflive|q|qk|variable|imposed|snow|sk|"
    r"viva|cv|nutzlast|schnee|nieve",
    "wind": rf"(?:wind(?:load)?|w|wl|wk|viento|vento){_WAY}",
    "seismic": rf"(?:seis(?:mic)?|(?:earth)?quake|e|eq|el|eql|rs|rsa|spec|sismo){_WAY}|"
    rf"spect(?:rum)?{_WAY}|[rs][xy]",
}
_WEIGHTS = r"walls?|finish(?:es)?|ff|cladding|screed|masonry|brick(?:work)?|facade|services|mep"
_PLAIN_WORDS = r"load|case|left|right|pos|neg|dir|st"
_NOT_A_LOAD = r"mass|weight|total|sum|all|notional|nhl|temp\w*"
_MODAL = re.compile(r"modal|\bmode\b|eigen(?!gew)|ritz|buckl|^~")
_FACTORED = r"uls|ult|ultimate|factored|strength|lrfd|str|geo|equ|elu|gzt|u?dcon|dstls|udstls"
_SERVICE = r"sls|service(?:ability)?|serv|svc|working|unfactored|characteristic|rare|asd|els|gzg"
_COMBINED = r"comb(?:o|ination)?|co|cb|[a-z]?lcb|env(?:elope)?|nlcomb"
NEVER_FACTORED = re.compile(r"\b(?:un|non|not)[\s-]*factored", re.I)
_STEP = re.compile(r"(?i)[\s_(]+(max|min)\)?$")
_NUMBER_IN_FRONT = re.compile(r"^\d+(?:\s+|\s*[:-]\s*)(?=\S)")


def without_step(name: str) -> tuple[str, str]:
    """Split `ENV Max` into the case and its step, which is "max", "min" or ""."""
    found = _STEP.search(name)
    return (name[: found.start()], found[1].lower()) if found and found.start() else (name, "")


def unnumbered(name: str) -> str:
    """Drop the number that STAAD puts before a case, as in `21 SERVICE`."""
    return _NUMBER_IN_FRONT.sub("", name)


def _words_of(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name).lower()
    spaced = re.sub(r"super[\s-]*imposed(?![\s-]*live)|self[\s_-]*weight", "dead ", spaced)
    return re.findall(r"[^\W\d_]+", NEVER_FACTORED.sub("unfactored", spaced))


def _has(pattern: str, words: list[str]) -> bool:
    return any(re.fullmatch(pattern, word) for word in words)


def kinds_named(name: str) -> set[CaseKind]:
    """Return the kinds of basic load that a name mentions.

    A single letter beside a longer word, as in `Wind E` or `Live D`, only tells cases apart.
    """
    words = _words_of(name)
    if "+" not in name.strip("+ "):
        longer = [word for word in words if len(word) > 1]
        if any(_has(pattern, longer) for pattern in _WORDS.values()) and not _factors_in(name):
            words = longer
    return {kind for kind, pattern in _WORDS.items() if _has(pattern, words)}


def _factors_in(name: str) -> list[float]:
    """Find the factors in `1.2D+1.6L`, `1.5(DL+LL)`, `DL x 1.4` and `1_2D_1_6L`."""
    name = re.sub(r"(?<![A-Za-z\d])([01])[_,p](\d{1,2})(?=[A-Za-z])", r"\1.\2", name)
    name = re.sub(r"(?<![\d.])(\d),(\d)", r"\1.\2", name)
    before = re.findall(
        r"(?<![\d.])(\d?\.\d+)\s*[*x×]?\s*(?=[(A-Za-z])(?!kn|kpa|psf|m\b)", name, re.I
    )
    after = re.findall(r"[A-Za-z)]\s*[*x×(]\s*(\d?\.\d+)", name)
    return [float(factor) for factor in before + after]


def _is_a_sum(name: str) -> bool:
    """Tell `DL+LL` from `Wind +X`, which has a direction, and `Wind-Left`, with a hyphen."""
    signed = re.search(r"[A-Za-z)]\s*[+-]\s*(?![xyzXYZ]\b)[\d.\s*]*[A-Za-z(]", name)
    return bool(signed) and len(kinds_named(name)) > 1


def kind_of_case(name: str, case_type: str = "") -> CaseKind | None:
    """Return a case's kind, or None if that is unclear and the user must be asked."""
    name, case_type = unnumbered(name), case_type.lower()
    words, factors, kinds = _words_of(name), _factors_in(name), kinds_named(name)
    raised = max(factors, default=1) > 1
    if _MODAL.search(case_type) or _MODAL.search(name.lower()):
        return "modal"
    if _has(_SERVICE, words) and not _has(_FACTORED, words):
        return "combination" if raised else _kind_for_service(words, kinds, case_type)
    # 0.9 on the dead load belongs to the factored combinations for uplift.
    if _has(_FACTORED, words) or raised or factors[:1] == [0.9]:
        return "factored"
    if _is_a_sum(name) and "permanent" in kinds:
        return "service"
    if _has(_COMBINED, words) or factors:
        return "combination"
    return _kind_by_type(words, kinds, case_type)


def _kind_by_type(words: list[str], kinds: set[CaseKind], case_type: str) -> CaseKind | None:
    if "comb" in case_type:
        # A combination called `DL` may be the sum of the dead loads, or the only one to hold them.
        return None if _basic_kind(words, kinds) else "combination"
    if "resp" in case_type or "spec" in case_type:
        return "seismic"
    return _basic_kind(words, kinds)


def _kind_for_service(words: list[str], kinds: set[CaseKind], case_type: str) -> CaseKind | None:
    if len(kinds) != 1 or "comb" in case_type:
        return "service"
    # `Unfactored wind` is a basic case, but `SLS wind` may also hold the dead load.
    return kinds.pop() if _has("unfactored|characteristic", words) else None


def _basic_kind(words: list[str], kinds: set[CaseKind]) -> CaseKind | None:
    if _has(_NOT_A_LOAD, words):
        return None
    if not kinds and _has(_WEIGHTS, words):
        return "permanent"
    # A letter alone does not settle `W-Tank`.
    longer = [word for word in words if len(word) > 1 and not re.fullmatch(_PLAIN_WORDS, word)]
    if longer and not any(_has(pattern, longer) for pattern in _WORDS.values()):
        return None
    return next(iter(kinds)) if len(kinds) == 1 else None


def says_unfactored(title: str) -> bool:
    return _has(_SERVICE, _words_of(title))
