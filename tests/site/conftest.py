import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from stenella.figures import style
from stenella.notebook import display
from stenella.rerun.kernel import KERNELSPEC
from stenella.site.build import copy_sources


@pytest.fixture
def small_book(tmp_path, monkeypatch):
    """Make a book of one notebook, whose one folded cell has the outputs that `show` makes."""

    def make(show, prose=""):
        outputs = []
        monkeypatch.setattr(
            display,
            "publish_display_data",
            lambda data, metadata: outputs.append(new_output("display_data", data)),
        )
        show(style.new_figure()[0])
        folded = new_code_cell("plumbing()", outputs=outputs, metadata={"tags": ["hide-input"]})
        cells = [new_markdown_cell(f"# Page\n\n{prose}"), new_code_cell("science()"), folded]
        metadata = {"kernelspec": KERNELSPEC, "language_info": {"name": "python"}}
        copy_sources(tmp_path)
        nbformat.write(new_notebook(cells=cells, metadata=metadata), tmp_path / "page.ipynb")
        (tmp_path / "top.md").write_text("# Top\n")
        (tmp_path / "_toc.yml").write_text(
            "format: jb-book\nroot: top\nparts:\n- caption: A & B\n  chapters:\n  - file: page\n"
        )
        return tmp_path

    return make
