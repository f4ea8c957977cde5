import pytest

from stenella.errors import AssumptionWarning, InputError, StenellaWarning
from stenella.inputs import read_table

pytestmark = pytest.mark.filterwarnings("error")
HEADER = "Region.Label,Area,Sample.Label,Effort,distance,size"


@pytest.fixture
def read(tmp_path):
    def read_lines(*lines, header=HEADER):
        path = tmp_path / "survey.csv"
        path.write_text("\n".join([header, *lines]), encoding="utf-8")
        return read_table("sightings", path)

    return read_lines


def test_empty_transects_are_kept_even_in_the_last_rows(read):
    table = read("N,50,1,4,0,2", "N,50,1,4,0.3,1", "N,50,2,6,NA,NA", "N,50,3,7,,0", "S,9,1,2,,")
    assert table["Effort"].tolist() == [4, 4, 6, 7, 2]
    assert table["distance"].dropna().tolist() == [0, 0.3]


def test_a_single_stratum_may_be_called_total(read):
    assert len(read("Total,50,1,4,0.1,2", "Total,50,1,4,0.3,1", "Total,50,2,6,0.2,1")) == 3


def test_a_length_or_area_need_be_written_only_once(read):
    table = read("N,50,1,4,0.1,2", "N,,1,,0.3,1", "N,,2,6,0.2,1")
    assert table[["Area", "Effort"]].to_numpy().tolist() == [[50, 4], [50, 4], [50, 6]]


def test_negative_distances_are_the_other_side_of_the_line(read):
    with pytest.warns(AssumptionWarning, match="other side of the line"):
        assert read("N,50,1,4,-0.1,2", "N,50,1,4,0.3,1")["distance"].tolist() == [0.1, 0.3]


def test_an_area_in_thousands_is_scaled(read):
    with pytest.warns(AssumptionWarning, match="by 1,000"):
        table = read("N,50,1,4,0.1,2", header=HEADER.replace("Area", "Area (1000 km2)"))
    assert table["Area"].tolist() == [50_000]


def test_a_size_without_a_distance_warns(read):
    with pytest.warns(StenellaWarning, match="first row 3"):
        read("N,50,1,4,0.1,2", "N,50,1,4,,5")


def test_a_sighting_entered_twice_warns(read):
    with pytest.warns(StenellaWarning, match="Row 3 repeats object '7'"):
        read("7,0.1", "7,0.1", "8,0.1", header="object,distance")


@pytest.mark.parametrize(
    ("second_row", "message"),
    [
        ("N,50,1,5,0.2,1", "row 3, column 'Effort': transect '1' of stratum 'N' has two lengths"),
        ("N,60,2,4,0.2,1", "row 3, column 'Area': stratum 'N' has two areas, 50 and 60"),
        ("N,50,2,,0.2,1", "no row gives the length of transect '2'"),
        ("N,50,2,0,0.2,1", "length must be above zero"),
        ("S,0,2,3,0.2,1", "area must be above zero"),
        ("N,50,1,4,0.2,", "row 3, column 'size': a sighting needs a school size"),
    ],
)
def test_a_contradiction_is_refused_with_its_place(read, second_row, message):
    with pytest.raises(InputError, match=message):
        read("N,50,1,4,0.1,2", second_row)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("Effort,distance", "4,0.1", "need a column 'Sample.Label'"),
        ("distance,overlap", "0.1,maybe", "neither yes nor no"),
        ("Sample.Label,Effort,distance", "1,4,NA", "there are no sightings"),
    ],
)
def test_an_unusable_table_is_refused(read, header, row, message):
    with pytest.raises(InputError, match=message):
        read(row, header=header)
