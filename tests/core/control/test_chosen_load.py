"""Airflow answers for the load that it chooses to hold a heart rate."""

from dataclasses import replace

import numpy as np
import pytest

from custom_components.airflow.core.cardiac import CardiacModel
from custom_components.airflow.core.demand import Demand
from custom_components.airflow.core.steering import ControlMode
from custom_components.airflow.core.workout import BUILT_IN, parse_steps
from scripts.validation.false_pulse import Hold
from scripts.validation.guessed_cp import GUESS
from scripts.validation.heart.bike import Session
from scripts.validation.heart.outing import Outing, cuts, reasons
from tests.rig.awkward import FAULTS, FaultySensor, Legs
from tests.rig.hearts import LABORATORY, Fit, FittedHeart
from tests.rig.riders import ExactRider, Traits

from .riding import KNOWN, TRAITS, states, targets

L1 = LABORATORY["l1"].scaled(250, 20000)


@pytest.mark.parametrize("speed", [None, 2, 0.3])
def test_a_watch_that_locks_to_the_cadence_leaves_the_load_where_it_was(speed):
    outing = Outing(FaultySensor(FittedHeart(L1), "locks low", 900, speed=speed, lag=6))
    believed = np.mean(targets(outing.hold(138, 900))[-30:])
    decisions = outing.ride(900)
    assert targets(decisions) == pytest.approx([believed] * 900, rel=0.2)
    assert decisions[-1].reason == "heart_rate_doubtful"
    assert outing.engine.snapshot(1800).doubts == {"heart_rate": "equals_cadence"}


def test_a_watch_that_is_locked_from_the_start_gets_no_load_to_speak_of():
    outing = Outing(FaultySensor(FittedHeart(L1), "locks low", 5))
    assert outing.hold(138, 900)[-1].reason == "heart_rate_doubtful"
    assert max(outing.heart_rates) < 138


@pytest.mark.parametrize("seed", range(2 * len(FAULTS)))
def test_no_false_sensor_raises_the_load_by_a_fifth(seed):
    rise, peak, _ = Hold(seed).airflow()
    assert rise <= 0.2
    assert peak <= 0


def take_a_break(outing):
    outing.legs.coasting = True
    outing.ride(130)
    outing.legs.coasting = False


@pytest.mark.parametrize(
    ("action", "target"),
    [
        (id, 135),
        (id, 141),
        (take_a_break, 138),
        (lambda o: o.engine.stop_control(), 138),
    ],
)
def test_nothing_that_the_rider_does_frees_a_sensor_that_has_sunk(action, target):
    outing = Outing(FaultySensor(FittedHeart(L1), "sinks", 900, speed=0.03))
    believed = np.mean(targets(outing.hold(138, 900))[-30:])
    outing.ride(900)
    action(outing)
    assert max(filter(None, targets(outing.hold(target, 900)))) < 1.3 * believed


def test_a_locked_watch_with_no_cadence_to_compare_gets_a_moderate_load():
    ride = Session(FaultySensor(FittedHeart(L1), "locks low", 20))
    assert max(targets(ride.ride(Demand(heart_rate=138), 900, cadence=None))) < 220


@pytest.mark.parametrize("name", LABORATORY)
def test_a_heart_that_recovers_from_an_interval_gets_its_load(name):
    outing = Outing(FittedHeart(LABORATORY[name].scaled(250)))
    outing.aim(ControlMode.POWER, power=275).ride(300)
    target = outing.profile.at_reserve(0.6)
    assert "no_answer" not in reasons(outing.hold(target, 1200))
    assert np.mean(outing.heart_rates[-300:]) == pytest.approx(target, abs=2.5)


def test_an_optical_sensor_has_less_authority_than_a_strap():
    highest = []
    for beats in (False, True):
        sensor = FaultySensor(ExactRider(TRAITS), "sinks", 600, speed=0.05)
        outing = Outing(sensor, KNOWN, beats=beats)
        outing.hold(140, 1200)
        highest.append(max(outing.targets[600:]) / outing.targets[599])
    assert 1.1 < highest[0] < highest[1] < 1.2


def test_the_load_stays_near_what_earlier_rides_call_for():
    sensor = FaultySensor(ExactRider(TRAITS), "sinks", 0, speed=0.5)
    outing = Outing(sensor, KNOWN)
    outing.hold(140, 1200)
    assert max(outing.targets) < 1.4 * TRAITS.power_for(140)


def test_a_hold_goes_on_after_a_dry_start():
    outing = Outing(FaultySensor(ExactRider(TRAITS), "dry", 0, 120), KNOWN)
    decisions = outing.hold(140, 400)
    assert cuts(decisions) == 0
    assert outing.targets[165] > 0.9 * TRAITS.power_for(140)
    assert outing.heart_rates[-1] == pytest.approx(140, abs=2)


def test_a_pulse_that_is_still_falling_from_the_stairs_is_no_missing_answer():
    outing = Outing(FittedHeart(L1, start=128))
    assert "no_answer" not in reasons(outing.hold(145, 900))
    assert np.mean(outing.heart_rates[-200:]) == pytest.approx(145, abs=3)


def straight_after_a_hard_ride(heart):
    for _ in range(480):
        heart.step(1.05 * heart.traits.cp)
    return heart


@pytest.mark.parametrize("name", LABORATORY)
def test_zone_2_is_held_in_a_ride_that_begins_straight_after_a_hard_one(name):
    fit = LABORATORY[name].scaled(250)
    outing = Outing(straight_after_a_hard_ride(FittedHeart(fit)))
    outing.ride(8)
    decisions = outing.aim(ControlMode.HEART_RATE, zone=2).ride(1500)
    assert "no_answer" not in reasons(decisions)
    low, high = outing.profile.heart_rate_zones.band(2)
    assert low < np.mean(outing.heart_rates[-300:]) < high


def test_a_high_first_pulse_frees_no_sinking_sensor_where_cp_sets_no_ceiling():
    heart = straight_after_a_hard_ride(FittedHeart(LABORATORY["l4"].scaled(250)))
    outing = Outing(FaultySensor(heart, "sinks", 200, speed=0.1), **GUESS)
    outing.ride(8)
    target = outing.profile.at_reserve(0.68)
    outing.hold(target, 1000)
    assert max(outing.heart_rates[120:]) < target + 8


def test_a_sensor_that_sinks_on_the_way_to_zone_2_gets_little_more_than_cp():
    sensor = FaultySensor(ExactRider(TRAITS), "sinks", 60, speed=0.25)
    outing = Outing(sensor, KNOWN, beats=True)
    assert "no_answer" in reasons(outing.hold(145, 900))
    assert max(outing.targets) == pytest.approx(1.1 * TRAITS.cp)


def test_the_load_stops_rising_when_the_heart_does_not_answer():
    blocked = FittedHeart(Fit(150, 20000, 125, 72, 0.86, 35, 140), wander=0.5)
    outing = Outing(blocked, legs=Legs(150, 20000), hr_max=152, **GUESS)
    decisions = outing.hold(130, 1800)
    assert outing.legs.collapses == 0
    assert decisions[-1].reason == "no_answer"
    assert max(outing.targets[1000:]) < 160


def test_a_heart_that_only_wanders_is_not_taken_for_one_at_its_limit():
    outing = Outing(FittedHeart(LABORATORY["l3"].scaled(380), 1009), **GUESS)
    outing.hold(129, 2400)
    assert np.mean(outing.heart_rates[-300:]) == pytest.approx(129, abs=5)


@pytest.mark.parametrize("cp", [90, 380])
@pytest.mark.parametrize("fitted", [False, True])
def test_zone_2_on_a_guessed_cp_is_reached_and_not_passed(cp, fitted):
    rider = ExactRider(Traits(gain=90 / cp, cp=cp, hr_max=186))
    outing = Outing(FittedHeart(L1.scaled(cp), wander=0) if fitted else rider, **GUESS)
    outing.engine.start_workout(BUILT_IN["zone_2"])
    assert outing.ride(1500)[-1].state == "holding"
    low, high = outing.profile.heart_rate_zones.band(2)
    assert low < outing.heart_rates[-1] <= max(outing.heart_rates) < high


def test_an_entered_cp_that_keeps_the_target_out_of_reach_is_named():
    outing = Outing(ExactRider(Traits(gain=0.24, cp=380)), cp=200)
    last = outing.hold(145, 1500)[-1]
    assert (last.state, last.reason) == ("limited", "w_prime_low")


def test_a_trainer_that_can_go_no_lower_says_so():
    last = Outing(FittedHeart(L1.scaled(125)), floor=80).hold(125, 600)[-1]
    assert (last.target, last.state, last.reason) == (80, "limited", "trainer_floor")


def test_nothing_carries_over_to_the_next_ride_but_the_model():
    outing = Outing(ExactRider(TRAITS), KNOWN)
    outing.hold(172, 600)
    engine = outing.engine
    engine.end_ride()
    for _ in range(400):
        outing.play(None, None, None)
    assert engine.next_tick is None
    outing.rider = ExactRider(replace(TRAITS, baseline=72))
    engine.start_ride(len(outing.targets))
    decisions = outing.hold(140, 300)
    assert states(decisions) == ["warm_up", "holding"]
    assert reasons(decisions) == []


def test_one_minute_steps_are_led_by_power():
    on = {"duration": 60, "heart_rate": 167}
    off = {"duration": 60, "heart_rate": 130, "purpose": "recovery"}
    steps = [{"duration": 600, "percent_cp": 60}, {"repeat": 5, "steps": [on, off]}]
    outing = Outing(FittedHeart(L1))
    decisions = outing.follow(parse_steps(steps, "Minutes"))
    for start in range(600, 1200, 120):
        assert states(decisions[start + 1 : start + 45]) == ["sprint"]
        assert min(outing.targets[start + 3 : start + 45]) > 250
    assert 160 < max(outing.heart_rates) < 172


def test_a_guess_knows_less_than_an_entered_cp():
    profile = Outing(ExactRider(), **GUESS).profile
    entered = CardiacModel.guess(replace(profile, cp_is_guess=False))
    assert CardiacModel.guess(profile).gain_sd > 1.5 * entered.gain_sd
