"""The teacher's key: all that marking needs, so that it does not depend on the release."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from stenella import __version__
from stenella.course.formats import FORMAT, check_format
from stenella.course.questions import Question
from stenella.errors import InputError

STUDENTS, TEACHER, RETURNED, MARKED = "students", "teacher", "returned", "marked"
KEY_FILE = f"{TEACHER}/key.json"


@dataclass(frozen=True)
class Copy:
    """One student's copy of an assignment. That of a handout for everyone has no name.

    `issued` is the label inside its notebook, and `stock_cell` the code that loads its stock.
    `fingerprints` are those of its cells as issued, by which the student's own are told apart.
    """

    name: str
    id: str
    stem: str
    issued: str
    stock_cell: str
    fingerprints: list[str]
    exercises: dict[str, list[Question]]
    truth: dict[str, float]

    @property
    def questions(self) -> list[Question]:
        return [question for asked in self.exercises.values() for question in asked]


@dataclass(frozen=True)
class Key:
    chapter: str
    seed: int
    copies: list[Copy]

    @property
    def is_handout(self) -> bool:
        return not self.copies[0].name

    def text(self) -> str:
        record = {"format": FORMAT, "stenella": __version__, **asdict(self)}
        return json.dumps(record, ensure_ascii=False, allow_nan=False) + "\n"


def read_key(folder: Path) -> Key:
    path = folder / KEY_FILE
    if not path.is_file():
        raise InputError(
            f"There is no {path}. Name the folder that `stenella course assign --out` made, which "
            f"holds '{TEACHER}' and '{RETURNED}'."
        )
    try:
        record = json.loads(path.read_bytes())
        check_format(record["format"], str(path))
        return Key(record["chapter"], record["seed"], [_copy(each) for each in record["copies"]])
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path} cannot be read ({type(error).__name__}: {error}). Restore it from a backup, "
            "or assign again to a new folder with the same roster and --seed."
        ) from None


def _copy(record: Mapping[str, Any]) -> Copy:
    exercises = {
        title: [Question.from_record(question) for question in asked]
        for title, asked in record["exercises"].items()
    }
    return Copy(**{**record, "exercises": exercises})
