"""A student's name as part of a file's name, and found again in what comes back."""

import re
import unicodedata
from collections.abc import Container

LONGEST_STEM = 40


def words(text: str) -> list[str]:
    """Runs of letters and digits, without case or Latin accents, which file systems disagree on."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare).casefold())


def file_stem(name: str, chapter: str, taken: Container[str]) -> str:
    """A name for the student's files that is safe on any system, and not among those `taken`."""
    slug = "-".join(words(name))[:LONGEST_STEM].strip("-") or "student"
    stem, count = f"{slug}-{chapter}", 1
    while stem in taken:
        count += 1
        stem = f"{slug}-{count}-{chapter}"
    return stem


def position(text: str, phrase: str) -> int:
    """Where the words of `phrase` stand together in `text`, or -1."""
    wanted = " ".join(words(phrase))
    return f" {' '.join(words(text))} ".find(f" {wanted} ") if wanted else -1
