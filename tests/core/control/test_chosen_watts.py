"""Watts that the rider chose are delivered, to hearts that end near their maximum."""

import numpy as np
import pytest

from custom_components.airflow.core.profile import Guard
from custom_components.airflow.core.steering import ControlMode
from custom_components.airflow.core.workout import BUILT_IN, parse_steps
from scripts.validation import guard
from scripts.validation.heart.outing import CUTS, Outing, cuts, reasons
from tests import real_data
from tests.rig.awkward import FaultySensor, Legs
from tests.rig.hearts import LABORATORY, FittedHeart

from .riding import targets

WARM_UP = {"duration": 300, "percent_cp": 60}


def heart(name="l1", **options):
    return FittedHeart(LABORATORY[name].scaled(250, 20000), **options)


def begin(outing, *steps):
    outing.engine.start_workout(parse_steps(steps, "Test"))
    return outing


@pytest.mark.parametrize("name", LABORATORY)
def test_thirty_thirties_are_not_cut(name):
    cut, share, _ = guard.Delivery(
        BUILT_IN["thirty_thirty"], name, Guard.MEASURED
    ).ride()
    assert (cut, share) == (0, pytest.approx(1))


@pytest.mark.parametrize("name", LABORATORY)
def test_the_forecast_never_cuts_a_rest_for_the_interval_before_it(name):
    outing = Outing(heart(name), heart_rate_guard=Guard.FORECAST)
    workout = BUILT_IN["thirty_thirty"]
    decisions = outing.follow(workout)
    rests = [
        start
        for start, step in zip(workout.edges, workout.steps, strict=False)
        if step.purpose == "recovery"
    ]
    assert cuts(decisions[start + late] for start in rests for late in (0, 1)) == 0
    assert len(rests) == 28


def test_five_by_four_ends_near_the_maximum_without_a_cut():
    efforts = [{"duration": 240, "percent_cp": share} for share in (112, 50)]
    outing = Outing(heart("l3"))
    decisions = outing.follow(
        parse_steps([WARM_UP, {"repeat": 5, "steps": efforts}], "A")
    )
    assert targets(decisions).count(pytest.approx(280)) == 5 * 240
    assert max(outing.heart_rates) > outing.profile.hr_max - 10


@pytest.mark.real_data
@pytest.mark.parametrize(("kind", "count"), [("Ramps", 14), ("To exhaustion", 15)])
def test_no_real_ride_to_the_limit_is_cut(kind, count):
    rows = guard.maximal_rides()[kind]
    assert [guard.replay(row, Guard.MEASURED) for row in rows] == [0] * count
    assert guard.replay(rows[0], Guard.FORECAST) > 0, "the replay can show a cut"


@pytest.mark.real_data
@pytest.mark.parametrize("at", range(len(real_data.index("workouts/"))))
def test_real_workouts_deliver_their_work_above_cp(at):
    workout = guard.shared_workouts()[at]
    name = list(LABORATORY)[at % len(LABORATORY)]
    cut, share, _ = guard.Delivery(workout, name, Guard.MEASURED).ride()
    assert cut == 0
    assert share >= 0.97


@pytest.mark.parametrize("setting", Guard)
def test_a_sprint_is_sent_in_its_first_second(setting):
    outing = Outing(heart(), max_power=800, heart_rate_guard=setting)
    begin(outing, WARM_UP, {"duration": 10, "percent_cp": 300}, WARM_UP).ride(315)
    assert outing.targets[299:311] == [150, *[750] * 10, 150]


@pytest.mark.parametrize("coasting", [range(2, 6), range(6, 10)])
def test_coasting_in_a_rest_does_not_cost_the_next_interval(coasting):
    on, off = {"duration": 20, "power": 425}, {"duration": 10, "power": 100}
    outing = begin(Outing(heart()), WARM_UP, on, off, on, off)
    outing.ride(320)
    for second in range(10):
        outing.legs.coasting = second in coasting
        outing.ride(1)
    outing.legs.coasting = False
    assert targets(outing.ride(20))[2:] == [425] * 18


@pytest.mark.parametrize("setting", Guard)
def test_the_watts_go_on_when_the_strap_dies(setting):
    outing = Outing(FaultySensor(heart(), "dies", 1000), heart_rate_guard=setting)
    decisions = outing.follow(BUILT_IN["over_unders"])
    assert "heart_rate_lost" in reasons(decisions)
    if setting is Guard.MEASURED:
        assert cuts(decisions) == 0
    assert max(targets(decisions)[2400:2800]) == 262.5


@pytest.mark.parametrize("setting", Guard)
def test_a_spike_cuts_nothing(setting):
    outing = Outing(FaultySensor(heart(), "dry", 400, 5), heart_rate_guard=setting)
    outing.aim(ControlMode.POWER, power=220).ride(700)
    assert set(outing.targets[20:]) == {220}


@pytest.mark.parametrize("hr_max", [186, 200])
@pytest.mark.parametrize("setting", Guard)
def test_the_load_is_back_soon_after_a_dry_strap_settles(setting, hr_max):
    sensor = FaultySensor(heart(), "dry", 0, 120)
    outing = Outing(sensor, heart_rate_guard=setting, hr_max=hr_max)
    outing.aim(ControlMode.POWER, power=220).ride(400)
    assert set(outing.targets[20 if setting is Guard.MEASURED else 150 :]) == {220}


def test_a_rate_that_stays_over_the_maximum_is_warned_of_and_then_cut():
    hard = {"duration": 900, "power": 290}
    outing = begin(Outing(heart(), hr_max=168), WARM_UP, hard, hard)
    decisions = outing.ride(1210)
    assert reasons(decisions)[:2] == ["near_maximum", "hard_stop"]
    cut = next(at for at, each in enumerate(decisions) if each.reason in CUTS)
    assert min(outing.heart_rates[cut - 8 : cut]) > 167
    assert outing.targets[cut - 1 : cut + 1] == [290, 0]
    assert max(outing.targets[cut:1200]) == pytest.approx(0.7 * 290)
    assert outing.targets[1200] == 290, "the next step gets its load"


@pytest.mark.parametrize("name", LABORATORY)
def test_the_warning_ends_with_the_interval(name):
    efforts = [{"duration": 40, "percent_cp": share} for share in (150, 40)]
    steps = WARM_UP, {"repeat": 8, "steps": efforts}
    trial = begin(Outing(heart(name), hr_max=None), *steps)
    trial.ride(940)
    outing = begin(Outing(heart(name), hr_max=max(trial.heart_rates) + 4), *steps)
    warned = [each for each in outing.ride(940) if each.reason == "near_maximum"]
    assert set(targets(warned)) == {375}


def test_a_cut_in_power_mode_is_given_back_slowly():
    outing = Outing(heart(), hr_max=168).aim(ControlMode.POWER, power=290)
    outing.ride(600)
    after = outing.targets[outing.targets.index(0) :]
    assert max(after) > 0.7 * 290 + 10
    assert np.sort(np.diff(after))[-3] <= 0.05 * 250


def test_after_a_second_collapse_the_load_stays_lower_until_the_step_ends():
    steps = [{"duration": seconds, "power": 300} for seconds in (700, 60)]
    outing = begin(Outing(heart(), legs=Legs(250, 20000)), *steps)
    decisions = outing.ride(699)
    assert outing.legs.collapses == 2
    assert (decisions[-1].target, decisions[-1].reason) == (225, "cracked")
    assert outing.ride(3)[-1].target == 300


def test_a_hard_stop_on_a_wild_reading_ends_when_the_strap_is_taken_off():
    sensor = FaultySensor(FaultySensor(heart(), "dry", 400, 40), "dies", 440)
    outing = Outing(sensor, heart_rate_guard=Guard.FORECAST)
    decisions = begin(outing, {"duration": 1200, "power": 180}).ride(900)
    assert reasons(decisions)[0] == "hard_stop"
    assert outing.targets[-1] == 180


def test_breaks_with_w_prime_to_spare_are_no_collapses():
    outing = begin(Outing(heart()), {"duration": 900, "power": 240})
    for outing.legs.coasting in (False, True) * 3 + (False,):
        outing.ride(40)
    assert outing.targets[-1] == 240


@pytest.mark.parametrize(("cadence", "load"), [(47, 240), (30, 87.5)])
def test_a_steps_cadence_sets_the_limit(cadence, load):
    outing = Outing(heart(), legs=Legs(cadence=cadence))
    begin(outing, {"duration": 120, "power": 240, "cadence": 50}).ride(60)
    assert outing.targets[-1] == load


@pytest.mark.parametrize("cadence", [88, 0])
def test_a_step_of_no_watts_ends_on_time(cadence):
    steps = [{"duration": 60, "power": watts} for watts in (200, 0, 200)]
    outing = begin(Outing(heart()), *steps)
    outing.ride(61)
    for _ in range(58):
        outing.play(0, None, cadence)
    outing.ride(2)
    assert outing.targets[119:] == [0, 200]
    assert "paused" not in [event.type for event in outing.events]
