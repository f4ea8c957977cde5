"""One notebook through nbgrader, which runs it and scores a test cell for each question."""

import json
import logging
import re
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook, new_output
from nbgrader.preprocessors import Execute
from nbgrader.utils import determine_grade

from stenella.course.judging import MARKING_VARIABLE
from stenella.course.key import Copy
from stenella.course.questions import Question
from stenella.course.returned import Returned, issued_in
from stenella.inputs.schema import shorten
from stenella.rerun.kernel import KERNEL_START_SECONDS, KERNELSPEC, _manager_class

MOST_RUNS = 6
LONGEST_MESSAGE = 300
_INSTALLS = re.compile(r"^([ \t]*)(?:[%!].*\b)?(?:pip3?|conda|mamba) +install\b.*", re.MULTILINE)
_QUIET = logging.getLogger(__name__)
_QUIET.disabled = True


@dataclass(frozen=True)
class Grades:
    """Marks and advice by question, and what went wrong in the student's own cells."""

    marks: dict[str, float]
    advice: dict[str, str]
    problems: list[str]


class _Run(Execute):
    """Stops at a cell that hangs, since not every cell can be interrupted."""

    reached = 0

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.reached = index
        return super().preprocess_cell(cell, resources, index)

    def output(self, outs: Any, msg: dict[str, Any], display_id: Any, cell_index: int) -> Any:
        # Nothing else bears on a mark, and a loop that prints for ever would fill the memory.
        if msg["msg_type"] == "error":
            return super().output(outs, msg, display_id, cell_index)
        return None

    def _get_timeout(self, cell: NotebookNode | None) -> int | None:
        # The first cell is ours, and its imports are slow on a busy machine.
        return KERNEL_START_SECONDS if self.reached == 0 else self.timeout


def grade(copy: Copy, file: Returned, timeout: int) -> Grades:
    """Run the student's code on their own stock, with the tests after it.

    A cell that hangs or kills the kernel is left out, and the rest are run again without it.
    """
    sources = _student_code(copy, file)
    tests = {len(sources) + place: question for place, question in enumerate(copy.questions)}
    stopped: dict[int, str] = {}
    for _ in range(MOST_RUNS):
        cells = [new_code_cell(source) for source in sources] + list(map(_test, tests.values()))
        for index, reason in stopped.items():
            cells[index].source, cells[index].outputs = "", [_error(reason)]
        if not (stop := _execute(cells, timeout)):
            break
        index, stopped[stop[0]] = stop[0], stop[1]
        # nbgrader would give full marks to a test that never ran, as it shows no error.
        for cell in cells[index:]:
            reason = stop[1] if cell is cells[index] else "It was never reached."
            cell.outputs = [_error(reason)]

    problems = [
        f"The cell that starts '{shorten(source.strip().splitlines()[0])}': {message}"
        for source, cell in zip(sources, cells, strict=False)
        if source.strip() and (message := _message(cell))
    ]
    return Grades(
        {question.name: determine_grade(cells[at])[0] or 0.0 for at, question in tests.items()},
        {question.name: _message(cells[at]) for at, question in tests.items()},
        problems,
    )


def _student_code(copy: Copy, file: Returned) -> list[str]:
    """Their stock as it was issued, then their cells. Another's stock is left to fail the tests."""
    kept = [source for source in file.code if not _is_stock_cell(source, copy)]
    # What a student installs on their own machine is not to be installed on the teacher's.
    return [copy.stock_cell, *(_INSTALLS.sub(r"\1pass", source) for source in kept)]


def _is_stock_cell(source: str, copy: Copy) -> bool:
    return issued_in(source) == copy.issued


def _test(question: Question) -> NotebookNode:
    source = (
        "from stenella.course.judging import award as _award\n"
        f"_award({json.dumps(asdict(question))!r}, globals())"
    )
    role = {"grade": True, "solution": False, "locked": True, "task": False, "schema_version": 3}
    metadata = {"nbgrader": {**role, "grade_id": question.name, "points": question.marks}}
    return new_code_cell(source, metadata=metadata)


def _execute(cells: list[NotebookNode], timeout: int) -> tuple[int, str] | None:
    """Run the cells in an empty folder. If one stops the run, say which and why."""
    notebook = new_notebook(metadata={"kernelspec": KERNELSPEC})
    notebook.cells = cells
    with tempfile.TemporaryDirectory(prefix="stenella-", ignore_cleanup_errors=True) as name:
        run = _Run(
            timeout=timeout,
            interrupt_on_timeout=False,
            raise_on_iopub_timeout=False,
            startup_timeout=KERNEL_START_SECONDS,
            shutdown_kernel="immediate",
            kernel_manager_class=_manager_class(Path(name), {MARKING_VARIABLE: "1"}),
            log=_QUIET,
        )
        try:
            run.preprocess(notebook, {"metadata": {"path": name}})
        except CellTimeoutError:
            return run.reached, f"It was still running after {timeout} seconds, and was left out."
        except DeadKernelError:
            return run.reached, "It shut Python down, and was left out."
    return None


def _error(message: str) -> NotebookNode:
    return new_output("error", ename="NoMarksError", evalue=message, traceback=[])


def _message(cell: NotebookNode) -> str:
    for output in cell.outputs:
        name = "" if output.ename == "NoMarksError" else f"{output.ename}: "
        return shorten(name + output.evalue, LONGEST_MESSAGE)
    return ""
