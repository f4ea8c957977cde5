"""An exercises notebook, which is the one source of the book's page and of the assignments.

Tags give each cell its part. An ``exercise`` cell starts with a heading, and also has the tag
``written`` if it asks for prose. Then come a ``hint``, the ``solution`` cells and, among them, one
``check``. An assignment has its own ``stock`` cell, and no ``book-only`` cell.
"""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode


@dataclass
class Exercise:
    task: NotebookNode
    hints: list[NotebookNode] = field(default_factory=list)
    worked: list[NotebookNode] = field(default_factory=list)

    @property
    def heading(self) -> str:
        return str(self.task.source.partition("\n")[0])

    @property
    def title(self) -> str:
        return self.heading.lstrip("# ")

    @property
    def text(self) -> str:
        return str(self.task.source.partition("\n")[2].strip())

    @property
    def hint(self) -> str:
        return "\n\n".join(cell.source.removeprefix("**Hint.** ") for cell in self.hints)

    @property
    def check(self) -> str:
        return str(next(cell.source for cell in self.worked if has_tag(cell, "check")))

    @property
    def asks(self) -> list[str]:
        """The names of its questions."""
        call = next(node for node in ast.walk(ast.parse(self.check)) if isinstance(node, ast.Call))
        return [str(keyword.arg) for keyword in call.keywords]


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def split_exercises(cells: Sequence[NotebookNode]) -> list[NotebookNode | Exercise]:
    """The cells in order, with those of each exercise gathered together."""
    parts: list[NotebookNode | Exercise] = []
    for cell in cells:
        if has_tag(cell, "exercise"):
            exercise = Exercise(cell)
            parts.append(exercise)
        elif has_tag(cell, "hint"):
            exercise.hints.append(cell)
        elif has_tag(cell, "solution") or has_tag(cell, "check"):
            exercise.worked.append(cell)
        else:
            parts.append(cell)
    return parts
