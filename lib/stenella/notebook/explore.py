"""A paper's slider figure inside its notebook."""

import importlib

from stenella.figures.explorer import Explorer, still
from stenella.notebook.display import show_figure
from stenella.notebook.text import plain


def find_explorer(paper: str) -> Explorer:
    return importlib.import_module(f"stenella.papers.{paper}.explore").explorer()


def explore(paper: str, **values: float) -> None:
    """Show the figure at one setting. In a cell tagged ``sliders``, the site makes it live."""
    explorer = find_explorer(paper)
    setting = explorer.setting(**values)
    scene = explorer.scene(**setting)
    shown = "; ".join(f"{s.label}: {s.text(setting[s.name])}" for s in explorer.sliders)
    show_figure(
        still(explorer, scene),
        plain(f"{explorer.caption} {shown}. {scene.reading}"),
        alt=f"{explorer.y.label} against {explorer.x.label.lower()}. {scene.reading}",
    )
