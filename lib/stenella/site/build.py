"""Building the book from a fresh copy of the sources, so that no number in it can be stale."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import yaml

from stenella.rerun.output_folder import staged_output
from stenella.resources import BOOK, ROOT
from stenella.site.pairs import notebook_sources, refresh

PDF_NAME = "stenella.pdf"
TEX_PACKAGES = (
    "texlive-xetex texlive-latex-extra texlive-fonts-recommended "
    "latexmk fonts-freefont-otf tex-gyre"
)
_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"

Progress = Callable[[str], None]


class BuildError(RuntimeError):
    """Jupyter Book or LaTeX failed, or warned."""


def build_site(out: Path, on_progress: Progress) -> None:
    with staged_output(out, "book") as staging, _executed_project(on_progress) as project:
        shutil.copytree(write_site(project), staging, dirs_exist_ok=True)


def build_pdf(out: Path, on_progress: Progress) -> None:
    check_tex()
    with staged_output(out, "book --pdf") as staging, _executed_project(on_progress) as project:
        shutil.copyfile(typeset(write_latex(project)), staging / PDF_NAME)


@contextmanager
def _executed_project(on_progress: Progress) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="stenella-") as name:
        project = Path(name)
        copy_sources(project)
        refresh(notebook_sources(project / "book"), on_progress)
        on_progress("Computing the scorecard and writing the pages")
        yield project


def copy_sources(project: Path) -> None:
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "_build")
    shutil.copytree(BOOK, project / "book", ignore=leftovers, copy_function=shutil.copyfile)
    shutil.copyfile(ROOT / "_toc.yml", project / "_toc.yml")
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    # We run the notebooks ourselves, side by side.
    config["execute"]["execute_notebooks"] = "off"
    (project / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def write_site(project: Path) -> Path:
    """Make the site from the notebooks' outputs as they stand, and return its folder."""
    run_jupyter_book(project)
    site = project / "_build" / "html"
    # Without this, GitHub Pages hides the folders whose names start with an underscore.
    (site / ".nojekyll").touch()
    return site


def write_latex(project: Path) -> Path:
    run_jupyter_book(project, "--builder", "latex")
    return (project / "_build" / "latex" / PDF_NAME).with_suffix(".tex")


def run_jupyter_book(project: Path, *options: str) -> None:
    strict = ["--all", "--warningiserror", "--keep-going", "--quiet"]
    command = [sys.executable, "-X", "utf8", "-c", _JUPYTER_BOOK, "build", str(project)]
    done = subprocess.run([*command, *strict, *options], capture_output=True, cwd=project)
    if done.returncode:
        raise BuildError(done.stderr.decode(errors="replace"))


def check_tex() -> None:
    """Say what to install before minutes are spent on the notebooks."""
    missing = [program for program in ("xelatex", "latexmk") if not shutil.which(program)]
    if not missing:
        needed = ["FreeSerif.otf", "needspace.sty", "tabulary.sty"]
        found = subprocess.run(["kpsewhich", *needed], capture_output=True, text=True).stdout
        missing = [name for name in needed if name not in found]
    if missing:
        raise BuildError(
            f"The PDF needs TeX, and this machine lacks {' and '.join(missing)}. On Debian or "
            f"Ubuntu, run\n\n    sudo apt-get install --no-install-recommends {TEX_PACKAGES}\n\n"
            "Elsewhere, install the whole of TeX Live or MacTeX."
        )


def typeset(source: Path) -> Path:
    """Run XeLaTeX. A character that the fonts lack is an error, as it would vanish silently."""
    command = ["latexmk", "-xelatex", "-norc", "-interaction=nonstopmode", "-halt-on-error"]
    done = subprocess.run([*command, source.name], capture_output=True, cwd=source.parent)
    log = source.with_suffix(".log").read_text(encoding="utf-8", errors="replace")
    if done.returncode:
        error = re.search(r"^! .{,800}", log, re.MULTILINE | re.DOTALL)
        raise BuildError(error[0] if error else done.stderr.decode(errors="replace"))
    if lost := sorted(set(re.findall(r"Missing character: There is no (\S+)", log))):
        raise BuildError(f"The PDF's fonts lack these characters: {' '.join(lost)}")
    return source.with_suffix(".pdf")
