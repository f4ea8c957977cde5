"""What a header means: which declared column it names, and in what unit."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache

from stenella.errors import InputError
from stenella.inputs.schema import Column, TableKind, name_some, shorten

_LONGEST_HEADER = 200
_MARKUP = re.compile(r'<\w+>|</|\{"|":')
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_START, _END = r"(?<![a-z0-9])(?:x ?)?", r"(?![a-z0-9])"
_POWERS = {
    6: r"millions?|mill?|mio|1?[,.' ]?000[,.' ]?000'?s?|10(?:\^|\*\*)6|1e\+?0?6",
    5: r"hundreds?[ _]of[ _]thousands|100[,.' ]?000'?s?|10(?:\^|\*\*)5|1e\+?0?5",
    4: r"tens[ _]of[ _]thousands|10[,.' ]?000'?s?|10(?:\^|\*\*)4|1e\+?0?4",
    3: r"thousands?|thous|milliers|1?[,.' ]?000'?s?|10(?:\^|\*\*)3|1e\+?0?3|(?<=[(\[_ ])k",
    2: r"hundreds?|100'?s|(?<=x)100|(?<=x )100|10(?:\^|\*\*)2",
}
_SCALES = {power: re.compile(f"{_START}(?:{text}){_END}") for power, text in _POWERS.items()}
_PERCENT = re.compile(rf"%|{_START}(?:per[ _]?cent(?:age)?|pct){_END}")
_FILLER = frozenset(
    ("in", "of", "the", "number", "no", "num", "total", "annual", "estimated", "est")
)
_ANIMALS = frozenset(("animal", "individual", "ind", "dolphin"))
# With one of these a header is about a quantity, and is not the quantity itself.
_DERIVED = re.compile(
    r"\b(?:per|cv|se|sd|var|variance|error|lower|upper|low|high|min|max|lcl|ucl|ci|limit|log|ln"
    r"|rate|ratio|cumulative|cum|note|comment|source|type|method|unit)\b"
)


class Match(IntEnum):
    NONE = 0
    WORD = 1  # "Spinner kill"
    INITIAL = 2  # "n", which means many things
    ALIAS = 3  # "Catch", "Total kill (thousands)"
    NAME = 4


def _fold(header: str) -> str:
    text = header.replace("³", "^3").replace("⁶", "^6").replace("×", " x").replace("’", "'")
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-zA-Z])", " ", unicodedata.normalize("NFKD", text))
    return "".join(c for c in text if not unicodedata.combining(c)).casefold()


def _words(text: str) -> list[str]:
    """Words in the singular, or near enough to compare."""
    words = re.findall(r"[^\W_]+", text)
    return [re.sub(r"(?<=ch)es$|(?<=\w\w)s$", "", re.sub("ies$", "y", word)) for word in words]


def _squash(header: str) -> str:
    return re.sub(r"[\W_]+", "", _fold(header))


def _without_units(text: str) -> str:
    for pattern in (*_SCALES.values(), _PERCENT):
        text = pattern.sub(" ", text)
    return text


def power_of_ten(header: str) -> int:
    """3 for "Kill (thousands)", 6 for millions, and 0 for a header that gives no scale."""
    text = _fold(header)
    return next((power for power, pattern in _SCALES.items() if pattern.search(text)), 0)


def says_percent(header: str) -> bool:
    return bool(_PERCENT.search(_fold(header)))


def says_animals(header: str) -> bool:
    return not _ANIMALS.isdisjoint(_words(_fold(header)))


def mentions(header: str, word: str) -> bool:
    return word in _words(_fold(header).replace(".", ""))


def unknown_unit(header: str) -> str | None:
    """What a header has in brackets, if that is more than a scale or the name of an error."""
    known = _FILLER | _ANIMALS | {"n", "cv", "se", "s", "e", "c", "v"}
    for part in _BRACKETS.findall(header):
        if not known.issuperset(_words(_without_units(_fold(part)))):
            return part
    return None


def is_unit(cell: str) -> bool:
    """Whether a cell of the row below the header gives only a unit, as "(thousands)" does."""
    rest = set(_words(_without_units(_BRACKETS.sub(" ", _fold(cell)))))
    units = {"year", "yr", "fraction", "m", "km", "nmi", "ha", "km2", "nmi2", "t", "ton", "tonne"}
    return rest <= _FILLER | _ANIMALS | units


class HeaderMatcher:
    """Finds a kind's columns among the cells of a row."""

    def __init__(self, kind: TableKind) -> None:
        self.kind = kind
        self._exact: dict[str, Column] = {}
        self._loose: dict[str, Column] = {}
        spellings = [(column.name, column) for column in kind.columns]
        spellings += [(alias, column) for column in kind.columns for alias in column.aliases]
        for spelling, column in spellings:
            self._exact.setdefault(_squash(spelling), column)
            self._loose.setdefault("".join(_words(_fold(spelling))), column)
        self._identify = lru_cache(maxsize=None)(self._match)

    def _match(self, header: str) -> tuple[Column | None, Match]:
        if (
            len(header) > _LONGEST_HEADER
            or _MARKUP.search(header)
            or not re.search("[^\\W\\d]", header)
        ):
            return None, Match.NONE
        outside = _BRACKETS.sub(" ", header)
        if outside != header:  # "Kill (CV)" heads the kill, where "Kill CV" heads its CV
            column, match = self._match(outside)
            if column and any(mentions(header, other) for other in column.brackets):
                return column, min(match, Match.ALIAS)
        squashed = _squash(header)
        if column := self._exact.get(squashed):
            if squashed == _squash(column.name):
                return column, Match.NAME
            return column, Match.INITIAL if len(squashed) == 1 else Match.ALIAS
        folded = _without_units(_fold(header))
        if re.search(r"\bper\b", folded) and "per year" not in folded:
            return None, Match.NONE
        for text in (folded, _BRACKETS.sub(" ", folded)):
            words = _words(text.replace("per year", ""))
            for ignored in (frozenset(), _FILLER, _FILLER | _ANIMALS):
                if column := self._loose.get("".join(w for w in words if w not in ignored)):
                    return column, Match.ALIAS
        named = {self._loose[word] for word in words if len(word) > 2 and word in self._loose}
        if len(named) == 1 and len(words) <= 5 and not _DERIVED.search(" ".join(words)):
            column = named.pop()
            if column.required:
                return column, Match.WORD
        return None, Match.NONE

    def _candidates(self, row: Sequence[object]) -> dict[Column, dict[int, Match]]:
        found: dict[Column, dict[int, Match]] = {}
        for position, cell in enumerate(row):
            if isinstance(cell, str) and cell:
                column, match = self._identify(cell.strip())
                if column:
                    found.setdefault(column, {})[position] = match
        return found

    def score(self, row: Sequence[object]) -> float:
        """Under 1 for a row that lacks a required column; more for each column that it names."""
        found = self._candidates(row)
        complete = all(column in found for column in self.kind.columns if column.required)
        sure = sum(1 if max(each.values()) > Match.WORD else 0.5 for each in found.values())
        return complete + sure / (len(self.kind.columns) + 1)

    def numeric_positions(self, row: Sequence[object]) -> list[int]:
        found = self._candidates(row)
        return [max(each, key=each.__getitem__) for c, each in found.items() if c.is_numeric]

    def assign(self, headers: Sequence[str], place: str) -> dict[str, tuple[int, Match]]:
        """The position of each declared column that is present. `place` starts any message."""
        found = self._candidates(headers)
        chosen = {}
        for column in self.kind.columns:
            if matches := found.get(column):
                best = max(matches.values())
                # "kill" beside "catch" is a real doubt; "year" beside "season" is not.
                doubtful = column.holds == "count" and not self.kind.keep_extra
                floor = min(best, Match.ALIAS) if doubtful else best
                rivals = [position for position, match in matches.items() if match >= floor]
                if best == Match.INITIAL:  # N is the abundance, and n the sightings
                    rivals = [i for i in rivals if headers[i] in column.aliases] or rivals
                if len(rivals) > 1:
                    names = name_some("column", (f"'{shorten(headers[i])}'" for i in rivals))
                    raise InputError(
                        f"{place}: the {names} could {'both' if len(rivals) == 2 else 'each'} be "
                        f"the {column.name}. Keep one, and delete or rename the rest."
                    )
                chosen[column.name] = rivals[0], best
            elif column.required:
                raise InputError(f"{place}: {self._missing(column, headers)}")
        return chosen

    def _missing(self, column: Column, headers: Sequence[str]) -> str:
        seen = name_some("header", [f"'{shorten(h, 30)}'" for h in headers if h] or ["''"], 12)
        aliases = [alias for alias in column.aliases if _squash(alias) != _squash(column.name)]
        others = f" (or {', '.join(aliases[:5])})" if aliases else ""
        return (
            f"no column '{column.name}' was found among the {seen}. Give the header "
            f"'{column.name}'{others} to the column that holds: {column.meaning}."
        )
