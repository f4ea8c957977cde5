import shutil

import pytest

from stenella.course.assigning import assign

ROSTER = "Name,Student ID\nAnn Lee,00123\nBo Chen,00124\nZoë Adé,00125\n"


@pytest.fixture(scope="session")
def issued(tmp_path_factory):
    """An assignment for three students, as it was written. Tests must not change it."""
    folder = tmp_path_factory.mktemp("issued")
    (folder / "roster.csv").write_text(ROSTER, encoding="utf-8")
    assign("wade_1993", folder / "week", folder / "roster.csv", seed=20261)
    return folder / "week"


@pytest.fixture
def week(issued, tmp_path):
    """A copy of it to work on."""
    return shutil.copytree(issued, tmp_path / "week")
