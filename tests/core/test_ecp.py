"""Estimates of critical power."""

from dataclasses import asdict
import json
import math

import numpy as np
import pytest

from custom_components.airflow.core.ecp import (
    ESTIMATORS,
    Breakthroughs,
    Estimate,
    FeasibleEstimator,
    Method,
    StepwiseEstimator,
)
from custom_components.airflow.core.explanations import CANDIDATES, Explanations
from custom_components.airflow.core.profile import Profile
from scripts.validation.balance import lab_errors, lab_estimates

from . import brute_force
from .learning.laboratory import holds


def ridden(estimator, power):
    for watts in power:
        estimator.step(watts)
    return estimator


@pytest.mark.parametrize(("watts", "seconds"), [(400, 120), (300, 600), (260, 3600)])
def test_one_effort_gives_the_two_parameter_model(watts, seconds):
    estimate = ridden(FeasibleEstimator(180, 20000), [watts] * seconds).estimate
    assert estimate.cp == pytest.approx(watts - 20000 / seconds, abs=0.1)
    assert estimate.w_prime == 20000
    assert estimate.seconds == pytest.approx(seconds)
    assert estimate.firm is (seconds >= 300)


@pytest.mark.parametrize("seed", range(3))
def test_the_ride_is_just_possible_at_the_estimate(seed):
    power = np.random.default_rng(seed).uniform(50, 450, 40).repeat(30)
    cp = ridden(FeasibleEstimator(150, 15000), power).estimate.cp
    assert brute_force.balance(power, cp + 0.2, 15000, "differential").min() > 0
    assert brute_force.balance(power, cp - 0.2, 15000, "differential").min() < 0


@pytest.mark.parametrize("seed", range(4))
def test_no_second_that_needs_more_w_prime_is_put_off(seed):
    chance = np.random.default_rng(seed)
    # Rests that are long enough for the lowest CP to recover in.
    power = np.tile([0, 0, 0, 0, 0, 0, 0, 40.0], 5).repeat(20) * chance.uniform(
        1, 3, 800
    )
    power[:60] = 300
    power[chance.integers(800)] = 1400
    explanations = Explanations(200, 15000)
    deficits = needed = np.zeros(CANDIDATES.size)
    for watts in power:
        under = np.maximum(CANDIDATES - watts, 0)
        deficits = deficits * np.exp(-under / 15000) + np.maximum(watts - CANDIDATES, 0)
        assert explanations.step(watts) == (deficits > needed).any()
        needed = np.maximum(needed, deficits)
    assert list(map(explanations.needed, CANDIDATES)) == pytest.approx(needed)


def test_seconds_that_were_only_added_count_for_the_next_step():
    explanations = Explanations(200, 15000)
    for watts in [300] * 60 + [0] * 3600 + [200]:
        explanations.step(watts)
    for _ in range(100):
        explanations.add(200)
    assert explanations.step(200)  # 101 s at 170 W above the lowest CP beat 60 s at 270


def test_intervals_to_exhaustion_give_the_true_cp():
    power = ([400] * 30 + [120] * 30) * 60
    empty = np.argmax(brute_force.balance(power, 250, 20000, "differential") <= 0)
    estimator = ridden(FeasibleEstimator(200, 20000), power[: empty + 1])
    assert estimator.estimate.cp == pytest.approx(250, abs=0.5)


def test_an_easy_ride_says_nothing_and_no_ride_lowers_cp():
    estimator = ridden(FeasibleEstimator(250, 20000), [200] * 600 + [300] * 100)
    assert estimator.estimate is None
    estimate = ridden(estimator, [300] * 150).estimate
    assert (estimate.cp, estimate.w_prime) == (250, 20000)


def test_the_stepwise_example():
    estimator = ridden(StepwiseEstimator(140, 7200), [100] * 600)
    estimates = [ridden(estimator, [195]).estimate for _ in range(400)]
    assert next(filter(None, estimates)).cp == pytest.approx(146, abs=1)
    assert estimates[-1].cp == pytest.approx(177, abs=1)
    assert estimates[-1].w_prime == (184 - 177) * 1200
    # The entered W' and every kilojoule that the balance has begun below zero.
    begun = math.ceil(-estimator.balance.joules / 1000)
    assert estimates[-1].modified_w_prime == 7200 + 1000 * begun > 10000


@pytest.mark.parametrize(
    ("given", "used"), [((60, 2000), (100, 4800)), ((300, 9000), (300, 15600))]
)
def test_the_stepwise_floors(given, used):
    balance = StepwiseEstimator(*given).balance
    assert (balance.cp, balance.w_prime) == used


def test_a_breakthrough_begins_once_and_settles_once():
    watch = Breakthroughs(250)
    news = [
        watch.step(cp) for cp in [250, 252, 253, 260, 270] + [270] * 20 + [272, 274]
    ]
    assert [(at, final) for at, final in enumerate(news) if final is not None] == [
        (2, False),
        (14, True),
        (26, False),
    ]


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("lead_in", [0, 150, 220, 255])
def test_a_sprint_raises_w_prime_and_never_cp(method, lead_in):
    power = [lead_in] * 600 + [850] * 30 + [100] * 60
    estimator = ESTIMATORS[method](270, 15000)
    estimates = [ridden(estimator, [watts]).estimate for watts in power]
    assert {estimate.cp for estimate in filter(None, estimates)} == {270}
    assert estimates[-1].w_prime == pytest.approx((850 - 270) * 30, abs=1000)
    assert not estimates[-1].firm


@pytest.mark.parametrize("method", Method)
def test_sprints_with_long_rests_raise_no_cp(method):
    estimator = ridden(ESTIMATORS[method](270, 15000), ([850] * 30 + [90] * 400) * 8)
    assert estimator.estimate.cp == 270


def test_a_sprint_does_not_lift_a_weak_rider_to_the_stepwise_floor():
    assert ridden(StepwiseEstimator(80, 6000), [400] * 30).estimate.cp == 80


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize("profile", [(30, 1000), (200, 15000), (990, 60000)])
def test_any_ride_gives_ranges_around_its_estimate(method, profile):
    rng, estimator = np.random.default_rng(0), ESTIMATORS[method](*profile)
    for watts in [*rng.uniform(0, 2500, 12), *rng.uniform(0, 500, 12), 2500]:
        if estimate := ridden(estimator, [watts] * rng.integers(1, 200)).estimate:
            assert 0 < estimate.cp_range[0] < estimate.cp < estimate.cp_range[1]
            assert (
                estimate.w_prime_range[0] < estimate.w_prime < estimate.w_prime_range[1]
            )
    assert estimate


def test_half_an_hour_raises_cp_and_leaves_a_human_w_prime():
    estimate = ridden(FeasibleEstimator(200, 15000), [250] * 1800).estimate
    assert estimate.cp == pytest.approx(250 - 15000 / 1800, abs=0.1)
    assert (estimate.w_prime, estimate.firm) == (15000, True)
    assert 220 < estimate.cp_range[0] < estimate.cp < estimate.cp_range[1] < 255
    assert 8000 < estimate.w_prime_range[0] < 15000 < estimate.w_prime_range[1] < 35000


def test_no_short_effort_gives_an_inhuman_w_prime():
    estimate = ridden(FeasibleEstimator(100, 15000), [700] * 110).estimate
    assert (estimate.cp, estimate.w_prime) == (100, 45000)


@pytest.mark.parametrize("order", [1, -1])
def test_a_long_and_a_short_effort_give_the_line_through_both(order):
    efforts = [[250 + 22000 / 900] * 900, [80] * 1800, [250 + 22000 / 60] * 60]
    power = np.concatenate(efforts[::order])
    estimate = ridden(FeasibleEstimator(200, 15000), power).estimate
    assert (estimate.cp, estimate.w_prime) == pytest.approx((250, 22000), rel=0.01)
    assert estimate.firm
    assert estimate.cp_range[1] < 260


def test_the_range_narrows_with_a_longer_effort_and_an_entered_w_prime():
    def width(w_prime, seconds):
        power = [250 + 15000 / seconds] * seconds
        low, high = ridden(FeasibleEstimator(200, w_prime), power).estimate.cp_range
        assert low < 250 < high
        return high - low

    assert width(15000, 180) > width(15000, 600) > width(15100, 600) > 10


@pytest.mark.parametrize(("rest", "seconds"), [(20, 1224), (95, 759), (173, 557)])
@pytest.mark.parametrize("w_prime", [21100, 15000])
def test_the_range_holds_chidnoks_riders_in_intervals(rest, seconds, w_prime):
    power = (([329] * 60 + [rest] * 30) * 14)[:seconds]
    estimate = ridden(FeasibleEstimator(200, w_prime), power).estimate
    assert holds(estimate.cp_range, 241)
    assert holds(estimate.w_prime_range, 21100)


def test_the_estimate_is_never_stale():
    power = np.random.default_rng(5).uniform(50, 420, 60).repeat(20)
    estimator = FeasibleEstimator(210, 15000)
    for watts in power:
        if kept := ridden(estimator, [watts]).estimate:
            estimator.set_rider(210, 15000)
            assert estimator.estimate == kept


@pytest.mark.parametrize(
    ("highest", "profile", "easy"),
    [
        (None, Profile(), False),
        (140, Profile(), True),
        (155, Profile(), False),
        (155, Profile(hr_max=185), True),
        (155, Profile(hr_max=185, hr_max_is_estimate=True), False),
        (140, Profile(hr_max=145), False),
    ],
)
def test_a_low_heart_rate_raises_the_top_of_the_range(highest, profile, easy):
    plain = ridden(FeasibleEstimator(200, 15000), [250] * 1800).estimate
    seen = plain.beside_heart_rate(highest, profile)
    assert (seen.cp, seen.cp_range[0]) == (plain.cp, plain.cp_range[0])
    assert seen.easy is easy is (seen.cp_range[1] > 300)


def test_an_estimate_survives_json_and_an_older_one_opens():
    estimate = ridden(StepwiseEstimator(140, 7200), [195] * 400).estimate
    assert Estimate.from_dict(json.loads(json.dumps(asdict(estimate)))) == estimate
    older = Estimate.from_dict({"cp": 250, "w_prime": 20000})
    assert (older.cp_range, older.firm) == (None, False)
    assert older.beside_heart_rate(100, Profile()) == older


@pytest.mark.real_data
def test_rides_to_exhaustion_in_a_laboratory():
    errors = lab_errors(Method.FEASIBLE)
    assert len(errors) == 15
    assert np.median(errors) <= 1.15
    # One ride lasts under two minutes, and so raises only W'.
    assert sorted(errors)[-2] <= 5


@pytest.mark.real_data
@pytest.mark.parametrize("method", Method)
def test_a_new_riders_estimates_in_a_laboratory(method):
    found = lab_estimates(method, known=False, kinds=("tte", "ramp"))
    firm = [abs(each.cp / rider.cp - 1) for rider, each in found if each.firm]
    assert len(firm) >= 5
    assert max(firm) <= 0.06
    assert np.mean([holds(each.cp_range, rider.cp) for rider, each in found]) >= 0.85
    assert all(holds(each.w_prime_range, rider.w_prime) for rider, each in found)
