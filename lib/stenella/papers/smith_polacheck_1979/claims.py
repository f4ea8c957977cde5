"""What the paper says in words, put to a test, and stocks that break its rules."""

from dataclasses import replace

import numpy as np

from stenella.ledger.computed import Computed
from stenella.methods.back_projection import (
    History,
    back_project,
    closed_form,
    elasticities,
    model_ratio,
)
from stenella.methods.bias import (
    DEVIATIONS,
    deviation_cube,
    interaction,
    sensitivity,
    sensitivity_by_year,
)
from stenella.methods.delta_check import GOOD_WITHIN, DeltaCheck, check_delta, with_correlation
from stenella.methods.propagation import InputErrors, delta_variance, simulate_sizes

DRAWS, SEED = 20_000, 1
SPANS = np.array([5, 15, 30, 50, 75, 100, 150])


def steady_history(history: History, years: int, kill_multiple: float = 1.0) -> History:
    """A made-up stock with `history`'s mean kill and mean rate in each of `years` years."""
    kills = np.full(years, kill_multiple * history.kills.mean())
    return History(kills, history.rates.mean(), history.abundance)


def span_checks(history: History, errors: InputErrors) -> dict[str, DeltaCheck]:
    """The delta method against simulation, for steady stocks that go back over each of SPANS."""
    shared = with_correlation(errors, 1.0)
    cases = {
        "Independent errors, rate CV 100%": replace(errors, cv_rate=1.0),
        **{f"Shared errors, rate CV {cv:.0%}": replace(shared, cv_rate=cv) for cv in (0.3, 0.6, 1)},
    }
    return {
        name: check_delta([(steady_history(history, span), case) for span in SPANS], DRAWS, SEED)
        for name, case in cases.items()
    }


def _bias(history: History) -> dict[str, bool | np.bool_]:
    slopes, (n, k, r) = elasticities(history), deviation_cube()
    by_n, by_k = sensitivity_by_year(history, n=0.3), sensitivity_by_year(history, k=0.3)
    by_r = sensitivity_by_year(history, r=0.3)
    rate_line = sensitivity(history, r=DEVIATIONS)
    pairs = interaction(history, n=n, r=r) + interaction(history, k=k, r=r)
    plane = 100 * (slopes.abundance * n + slopes.kill * k)
    alone = [
        sensitivity_by_year(history, *changes) for changes in np.eye(3)[..., None] * DEVIATIONS
    ]
    return {
        "plane": np.allclose(sensitivity(history, n, k), plane),
        "signs": (by_n > 0).all() and (by_k[:-1] > 0).all() and (by_r[:-1] < 0).all(),
        "trade_off": (np.diff(by_n) > 0).all() and (np.diff(by_k) < 0).all(),
        "slopes_sum": np.allclose(by_n + by_k, 30),
        "rate_effect_grows": np.mean(np.diff(by_r) > 0) > 0.5 and by_r[0] < by_r[-2],
        "rate_nearly_linear": 0.99 < np.corrcoef(DEVIATIONS, rate_line)[0, 1] ** 2 < 1 - 1e-9,
        "interaction_negative": (interaction(history, n=n, r=r)[n * r > 1e-9] < 0).all(),
        "no_triple_term": np.allclose(interaction(history, n, k, r), pairs),
        "nearly_additive": np.abs(pairs).max() < 0.1 * np.abs(sensitivity(history, n, k, r)).max(),
        "kills_first": slopes.kill > slopes.abundance > abs(slopes.rate),
        "bias_shrinks": (np.abs(alone) <= 100 * np.abs(DEVIATIONS) + 1e-9).all(),
        "extremes": _uniform_changes_are_the_extremes(history),
    }


def _uniform_changes_are_the_extremes(history: History, change: float = 0.3) -> bool:
    """Whether random changes of ±`change` in single inputs stay within the uniform ones."""
    signs = np.array([-1.0, 1.0])
    lowest, highest = sensitivity(history, change * signs, change * signs, -change * signs)
    generator, unbiased = np.random.default_rng(SEED), back_project(history)[0]
    for kills, rates, abundance in 1 + change * generator.choice(
        signs, (200, 3, history.kills.size)
    ):
        moved = History(
            history.kills * kills, history.rates * rates, history.abundance * abundance[0]
        )
        if not lowest <= 100 * (back_project(moved)[0] / unbiased - 1) <= highest:
            return False
    return True


def _variance(history: History, errors: InputErrors) -> dict[str, bool | np.bool_]:
    apart = delta_variance(history, errors)
    together = delta_variance(history, with_correlation(errors, 1.0))
    simulated = simulate_sizes(history, errors, draws=DRAWS, seed=SEED)
    sums = [
        (delta_variance(History([kill], 0, 1), InputErrors(cv, 1, 0)).cv[0], max(cv, 1))
        for kill in (0.01, 1, 100)
        for cv in (0.1, 1, 10)
    ]
    return {
        "variance_falls": np.mean(np.diff(apart.total) > 0) > 0.5 and (np.diff(apart.cv) > 0).all(),
        "cv_below_inputs": (apart.cv[:-1] < errors.cv_abundance).all(),
        "abundance_dominates": (apart.from_abundance > 0.5 * apart.total).all(),
        "rates_add_little": (apart.from_rates < 0.05 * apart.total).all(),
        "cv_of_a_sum": all(of_sum < largest for of_sum, largest in sums),
        "shared_is_larger": (together.total[:-2] > apart.total[:-2]).all(),
        "shared_not_dominated": together.shares["abundance"] < 0.5,
        "shared_below_inputs": (together.cv[:-1] < errors.cv_abundance).all(),
        "delta_is_good": abs(simulated.cv / apart.cv[0] - 1) < GOOD_WITHIN,
    }


def _models(history: History, errors: InputErrors) -> dict[str, bool | np.bool_]:
    simple, basic = back_project(history, "simple"), back_project(history)
    kill, rate = history.kills[-1], history.rates[-1]
    one_year = 1 + 0.5 * rate * kill / (history.abundance + kill + 0.5 * rate * kill)
    variances = (
        delta_variance(history, errors, "simple").total / delta_variance(history, errors).total
    )
    return {
        "closed_form": np.allclose(closed_form(history), basic, rtol=1e-12),
        "simple_is_higher": (simple[:-1] > basic[:-1]).all(),
        "one_year_ratio": np.isclose(one_year, simple[-2] / basic[-2], rtol=1e-12, atol=0),
        "general_ratio": np.allclose(model_ratio(history), simple / basic, rtol=1e-12, atol=0),
        "similar_variances": np.abs(variances - 1).max() < 0.05,
    }


def _general_rules(history: History, errors: InputErrors) -> dict[str, bool | np.bool_]:
    """The discussion's two unqualified rules, tried on a century at the paper's mean rate."""
    light, heavy = steady_history(history, 100, 0.01), steady_history(history, 100)
    shares = delta_variance(heavy, errors).shares
    return {
        "bias_always_shrinks": abs(elasticities(light).rate) < 1,
        "abundance_always_dominates": shares["abundance"] == max(shares.values()),
    }


def check_claims(history: History, errors: InputErrors) -> dict[str, Computed]:
    """Each claim's outcome, by ledger key."""
    n, k, r = deviation_cube()
    gap = sensitivity(history, n, k, r, "simple") - sensitivity(history, n, k, r)
    claims = {
        **_bias(history),
        **_variance(history, errors),
        **_models(history, errors),
        **_general_rules(history, errors),
    }
    return {
        **{key: Computed(bool(holds)) for key, holds in claims.items()},
        "sensitivity_gap": Computed(float(np.abs(gap).max())),
    }
