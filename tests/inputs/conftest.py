import warnings

import openpyxl
import pytest

from stenella.inputs import read_table


@pytest.fixture
def save(tmp_path):
    def save(content, name="my kills.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


@pytest.fixture
def read(save):
    """Read a file's content, a path or a frame. `read.said` holds the notes and warnings."""

    def read(source, kind="kills", **options):
        if isinstance(source, str | bytes):
            source = save(source)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = read_table(kind, source, **options)
        read.said = "\n".join(str(each.message) for each in caught)
        return table

    return read
