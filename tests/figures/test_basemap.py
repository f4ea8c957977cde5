import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

from stenella.errors import InputError
from stenella.figures.basemap import LAND, SEA, draw_basemap, latitude_label, longitude_label
from stenella.figures.style import new_figure


def colour_at(longitude, latitude, edges):
    figure, axes = new_figure()
    draw_basemap(axes, *edges)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    x, y = axes.transData.transform((longitude, latitude))
    pixels = canvas.buffer_rgba()
    return to_hex([pixels[pixels.shape[0] - int(y), int(x), i] / 255 for i in range(3)]).upper()


@pytest.mark.parametrize(
    ("longitude", "latitude", "edges", "colour"),
    [
        pytest.param(-99.1, 19.4, (-150, -70, -30, 40), LAND, id="Mexico City"),
        pytest.param(-110, 5, (-150, -70, -30, 40), SEA, id="eastern Pacific"),
        pytest.param(51, 42, (40, 60, 35, 50), SEA, id="Caspian, a hole in the land"),
        pytest.param(183, 67, (170, -160, 55, 72), LAND, id="Chukotka, past 180"),
        pytest.param(0, -85, (-180, 180, -90, 90), LAND, id="Antarctica"),
        pytest.param(-130, -40, (-131, -129, -41, -39), SEA, id="no land in sight"),
    ],
)
def test_known_places_are_land_or_sea(longitude, latitude, edges, colour):
    assert colour_at(longitude, latitude, edges) == colour


def test_a_degree_of_longitude_is_half_as_long_at_sixty_north():
    _, axes = new_figure()
    draw_basemap(axes, 0, 20, 55, 65)
    assert axes.get_aspect() == pytest.approx(2)


def test_labels_name_the_hemisphere():
    assert [longitude_label(x) for x in (-120, 0, 2.5, 180, 190)] == [
        "120°W",
        "0°",
        "2.5°E",
        "180°",
        "170°W",
    ]
    assert [latitude_label(y) for y in (-10, 0, 40)] == ["10°S", "0°", "40°N"]


@pytest.mark.parametrize("edges", [(0, 10, 20, 10), (0, 0, 0, 10), (5e5, 6e5, 0, 10)])
def test_impossible_edges_are_refused(edges):
    with pytest.raises(InputError, match="decimal degrees"):
        draw_basemap(new_figure()[1], *edges)
