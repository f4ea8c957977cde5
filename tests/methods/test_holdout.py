from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from stenella.errors import InputError
from stenella.methods.bayes import Priors, Series, Stock, compare
from stenella.methods.holdout import forecast, no_change, pooled, split_surveys

SD = 0.2
CV = np.sqrt(np.expm1([SD**2]))
SURVEYS = Series(np.array([2008, 2010, 2015, 2018]), np.array([4000.0, 6250, 5200, 4800]), CV)
STOCK = Stock(Series(np.arange(2000, 2020), np.r_[np.full(8, 600.0), np.zeros(12)]), SURVEYS)


def test_no_change_agrees_with_the_normal_formulas():
    early, unseen = split_surveys(STOCK, 2010)
    assert pooled(early.surveys)[0] == pytest.approx(5000)
    found, logged = no_change(early.surveys, unseen), np.log([5200, 4800])
    joint = multivariate_normal(np.log([5000, 5000]), SD**2 * (np.eye(2) + 0.5))
    assert found.log_score == pytest.approx(joint.logpdf(logged) - logged.sum(), abs=1e-3)
    assert found.percentile == pytest.approx(norm.cdf(logged.mean(), np.log(5000), SD), abs=1e-4)
    assert found.level == pytest.approx(5000, rel=1e-3)


def test_the_score_is_the_gain_in_evidence_from_the_unseen_surveys():
    early, unseen = split_surveys(STOCK, 2010)
    priors = Priors(k=(4000, 25_000))
    blind, whole = (compare(s, priors, ["reference"], resampled=3000) for s in (early, STOCK))
    gain = whole.posteriors["reference"].log_evidence - blind.posteriors["reference"].log_evidence
    assert forecast(blind, unseen).log_score == pytest.approx(gain, abs=0.06)


def test_nothing_of_the_unseen_surveys_is_left_in_the_stock():
    early, unseen = split_surveys(STOCK, 2014)
    assert (early.observed_years.tolist(), unseen.years.tolist()) == ([2008, 2010], [2015, 2018])
    with pytest.raises(InputError, match="another after it"):
        split_surveys(STOCK, 2018)
    with pytest.raises(InputError, match="no indices"):
        split_surveys(replace(STOCK, indices={"count": SURVEYS}), 2010)
