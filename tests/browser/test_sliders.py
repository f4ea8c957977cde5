"""The slider figures show what the library computes."""

import numpy as np
import pytest
from playwright.sync_api import expect

from stenella.notebook.explore import find_explorer
from stenella.papers.registry import paper_names

from .visit import PHONE

each_paper = pytest.mark.parametrize("paper", paper_names())
DRAWN = """line => {
    const axes = line.closest("svg.picture").querySelector(".axis:last-of-type");
    const {width, height} = axes.getBBox();
    return [...line.points].map(point => [point.x / width, 1 - point.y / height]);
}"""


def assert_shows(page, explorer, setting):
    scene = explorer.scene(**setting)
    expect(page.locator(".explorer .reading")).to_have_text(scene.reading)
    expect(page.locator(".explorer .legend li")).to_have_text([s.label for s in scene.layers])
    (line,) = [layer for layer in scene.layers if layer.mark == "line"]
    drawn = np.array(page.locator(".picture .line polyline").evaluate(DRAWN)).T
    for along, values, axis in zip(drawn, (line.x, line.y), (explorer.x, explorer.y), strict=True):
        span = axis.high - axis.low
        assert axis.low + along * span == pytest.approx(np.array(values), abs=span / 1000)


@each_paper
def test_each_slider_moves_the_figure_from_the_keyboard(site, visit, paper):
    page, explorer = visit(site, f"book/{paper}/explore.html").page, find_explorer(paper)
    setting = explorer.setting()
    assert_shows(page, explorer, setting)
    page.get_by_label(explorer.sliders[0].label, exact=True).focus()
    for slider in explorer.sliders:
        page.keyboard.press("ArrowRight")
        setting[slider.name] = value = slider.values[slider.values.index(slider.start) + 1]
        expect(page.locator(":focus")).to_have_attribute("aria-valuetext", slider.text(value))
        assert_shows(page, explorer, setting)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert_shows(page, explorer, explorer.setting())


def test_a_slider_answers_a_tap_on_a_phone(site, visit):
    page = visit(site, "book/wade_1993/explore.html", viewport=PHONE, has_touch=True).page
    page.get_by_role("slider").first.tap(position={"x": 2, "y": 12})
    expect(page.locator(".explorer .reading")).to_contain_text("1,956,000 in 1959")


@each_paper
def test_print_has_the_still_figure_of_the_same_setting(site, visit, paper):
    page = visit(site, f"book/{paper}/explore.html").page
    still, reading = page.locator(".tag_sliders img"), page.locator(".reading").text_content()
    expect(still).to_be_hidden()
    page.emulate_media(media="print")
    expect(still).to_be_visible()
    expect(page.locator(".explorer")).to_be_hidden()
    assert still.get_attribute("alt").endswith(reading)


def test_without_scripts_the_still_figure_shows(site, visit):
    page = visit(site, "book/wade_1993/explore.html", java_script_enabled=False).page
    expect(page.locator(".tag_sliders img")).to_be_visible()
