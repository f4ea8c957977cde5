"""Building the site from a fresh copy of the sources, so that no number in it can be stale."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import yaml

from stenella.rerun.output_folder import staged_output
from stenella.resources import BOOK, ROOT
from stenella.site.pairs import notebook_sources, refresh

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


class BuildError(RuntimeError):
    """Jupyter Book failed, or warned."""


def build_site(out: Path, on_progress: Callable[[str], None]) -> None:
    with staged_output(out) as staging, tempfile.TemporaryDirectory(prefix="stenella-") as name:
        project = Path(name)
        copy_sources(project)
        refresh(notebook_sources(project / "book"), on_progress)
        on_progress("Computing the scorecard and writing the pages")
        run_jupyter_book(project)
        shutil.copytree(project / "_build" / "html", staging, dirs_exist_ok=True)


def copy_sources(project: Path) -> None:
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "_build")
    shutil.copytree(BOOK, project / "book", ignore=leftovers, copy_function=shutil.copyfile)
    shutil.copyfile(ROOT / "_toc.yml", project / "_toc.yml")
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    # We run the notebooks ourselves, side by side.
    config["execute"]["execute_notebooks"] = "off"
    (project / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def run_jupyter_book(project: Path, *options: str) -> None:
    strict = ["--all", "--warningiserror", "--keep-going", "--quiet"]
    command = [sys.executable, "-X", "utf8", "-c", _JUPYTER_BOOK, "build", str(project)]
    done = subprocess.run([*command, *strict, *options], capture_output=True, cwd=project)
    if done.returncode:
        raise BuildError(done.stderr.decode(errors="replace"))
