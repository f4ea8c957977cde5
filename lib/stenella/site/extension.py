"""The book's Sphinx extension: pages made from the code, and alt text for computed figures."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx

from stenella.site.scorecard import scorecard

# A line `<!-- generated: NAME -->` in a page is replaced by the Markdown that NAME makes.
GENERATORS: dict[str, Callable[[], str]] = {"scorecard": scorecard}
_MARKER = re.compile(r"^<!-- generated: ([\w-]+) -->$", re.MULTILINE)


def _fill_generated(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = _MARKER.sub(lambda marker: GENERATORS[marker[1]](), source[0])


def _describe_figures(app: Sphinx, doctree: nodes.document) -> None:
    for image in doctree.findall(nodes.image):
        path = Path(app.srcdir, image["uri"])
        if path.suffix == ".png" and path.is_file():
            with Image.open(path) as picture:
                if description := picture.info.get("Description"):
                    image["alt"] = str(description)


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _fill_generated)
    # After Sphinx's own collector, which makes each image's path relative to the sources.
    app.connect("doctree-read", _describe_figures, priority=900)
    return {"parallel_read_safe": True}
