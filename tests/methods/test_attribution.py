import pytest

from stenella.methods.attribution import attribute


def test_the_glove_game_has_its_known_shapley_values():
    found = attribute(lambda held: float("left" in held and len(held) > 1), ["a", "b", "left"])
    assert [found.mean(name) for name in found.changes] == pytest.approx([1 / 6, 1 / 6, 2 / 3])
    assert found.share_largest("left") == pytest.approx(2 / 3)
    assert found.steps.sum(axis=1).tolist() == [1] * 6


def test_order_does_not_matter_to_changes_that_add_and_each_set_is_computed_once():
    sizes, asked = {"a": -3.0, "b": 1.0, "c": 2.0, "d": 0.5}, []

    def total(made):
        asked.append(made)
        return sum(sizes[name] for name in made)

    found = attribute(total, list(sizes))
    assert found.steps.tolist() == [list(sizes.values())] * 24
    assert found.share_largest("a") == 1
    assert len(asked) == 16
