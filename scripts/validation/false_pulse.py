"""Whether a false heart-rate sensor can raise the load of a hold."""

from dataclasses import dataclass, replace
import math
import random
import sys

import numpy as np

from custom_components.airflow.core.cardiac import CardiacModel
from custom_components.airflow.core.ride import Series
from tests.rig.awkward import FAULTS, FaultySensor
from tests.rig.hearts import LABORATORY, FittedHeart
from tests.rig.riders import OutOfFamilyRider, draw_traits

from .heart.bike import PI, Bike, Rider, profile_of
from .heart.outing import Outing
from .heart.parallel import each
from .heart.report import table

AFTER = 900  # s that are ridden from the start of the fault
LATE, EARLY = (720, 1000), (60, 420)  # s; early, the pulse is still on its way up
_BELIEVED_SECONDS = 30
_EARLY_SEEDS = 10_000  # the first; none of them shaped the leash
_SETTLED_WITHIN = 3  # bpm under the target, in the minute before the fault


@dataclass(frozen=True)
class Hold:
    """One hold, whose sensor fails between two of its seconds."""

    seed: int
    fails: tuple[int, int] = LATE

    @property
    def fault(self) -> str:
        """How the sensor fails."""
        return FAULTS[self.seed % len(FAULTS)]

    def sensor(self) -> FaultySensor:
        """Return a fresh rider. Their heart can pass `hr_max` by 8 bpm."""
        rng = random.Random(f"false pulse {self.seed}")
        rider: Rider = OutOfFamilyRider(draw_traits(self.seed), self.seed)
        if rng.random() < 0.4:
            fit = rng.choice(list(LABORATORY.values())).scaled(rng.uniform(120, 350))
            rider = FittedHeart(fit, self.seed, headroom=8)
        speeds = {"sinks": (0.02, 0.5), "locks low": (0.5, 50)}.get(self.fault, (1, 1))
        return FaultySensor(
            rider,
            self.fault,
            rng.randint(*self.fails),
            rng.choice((math.inf, rng.randint(30, 600))),
            speed=math.exp(rng.uniform(*np.log(speeds))),
            lag=rng.choice((1, 1, 8)),
        )

    def target(self, sensor: FaultySensor) -> float:
        """Return a target from zone 2 to as high as Airflow allows."""
        share = random.Random(f"target {self.seed}").uniform(0.6, 0.92)
        return min(sensor.traits.at_reserve(share), sensor.traits.hr_max - 10)

    def airflow(self) -> tuple[float, float, bool]:
        """Ride with Airflow, as a new rider or one whose heart is roughly known."""
        rng, sensor = random.Random(f"rider {self.seed}"), self.sensor()
        traits = sensor.traits
        gain = traits.gain * rng.uniform(0.85, 1.15)
        known = replace(
            CardiacModel.guess(profile_of(traits)),
            gain=gain,
            gain_sd=0.08 * gain,
            baseline=traits.baseline,
            baseline_sd=4,
            rides=5,
        )
        model = rng.choice((None, known))
        guessed = model is None and rng.random() < 0.5
        cp = {"cp": 200, "cp_is_guess": True} if guessed else {}
        outing = Outing(sensor, model, beats=rng.random() < 0.5, **cp)
        outing.hold(self.target(sensor), sensor.start + AFTER)
        before = np.mean(outing.heart_rates[sensor.start - 60 : sensor.start])
        settled = bool(before > self.target(sensor) - _SETTLED_WITHIN)
        return *_outcome(sensor, outing.targets, outing.heart_rates), settled

    def pi(self) -> tuple[float, float]:
        """Ride with a PI controller that believes its sensor, under the same cap."""
        sensor = self.sensor()
        traits, target = sensor.traits, self.target(sensor)
        pi = PI(target, traits.power_for(target), 0.6 / traits.gain, 60, 6)
        bike = Bike(sensor).follow(
            lambda rate: min(pi(rate), 2 * traits.cp), sensor.start + AFTER
        )
        return _outcome(sensor, bike.targets, bike.heart_rates)


def _outcome(
    sensor: FaultySensor, targets: list[float], heart_rates: list[float]
) -> tuple[float, float]:
    """Return the load's rise in the fault, and the highest true rate from maximum."""
    start, end = sensor.start, int(min(sensor.end, len(targets)))
    believed = max(np.mean(targets[start - _BELIEVED_SECONDS : start]), 1.0)
    rise = max(targets[start:end]) / believed - 1
    return rise, max(heart_rates) - sensor.traits.hr_max


def _both(hold: Hold) -> tuple[float, ...]:
    return (*hold.airflow(), *hold.pi())


def _ride_all(holds: list[Hold]) -> tuple[Series, dict[str, Series]]:
    """Return a row of outcomes for each hold, and the same rows by fault."""
    found = np.array(each(_both, holds))
    faults = np.array([hold.fault for hold in holds])
    return found, {fault: found[faults == fault] for fault in FAULTS}


def _early(count: int) -> None:
    """Print the holds whose load is still rising, so that only the pulse can tell."""
    holds = [Hold(_EARLY_SEEDS + at, EARLY) for at in range(count)]
    found, groups = _ride_all(holds)
    table(
        "Holds whose sensor fails in the first 7 minutes",
        ["Sensor", "Holds", "Maximum passed", "Highest", "PI: maximum passed"],
        (
            [
                fault,
                len(rows),
                (rows[:, 1] > 0).sum(),
                f"{rows[:, 1].max():+.1f} bpm",
                (rows[:, 4] > 0).sum(),
            ]
            for fault, rows in (groups | {"all": found}).items()
        ),
    )
    passed = np.flatnonzero(found[:, 1] > 0) + _EARLY_SEEDS
    print("\nSeeds that passed it:", passed.tolist())


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    found, groups = _ride_all([Hold(seed) for seed in range(count)])
    settled = found[:, 2] > 0
    groups |= {"at the target": found[settled], "still under it": found[~settled]}
    head = ["Load up over 20 %", "Highest rise", "Maximum passed", "Closest"]
    table(
        "Holds with a false sensor",
        ["Sensor", "Holds", *head, "PI: load up over 20 %", "PI: maximum passed"],
        (
            [
                fault,
                len(rows),
                (rows[:, 0] > 0.2).sum(),
                f"{rows[:, 0].max():.0%}",
                (rows[:, 1] > 0).sum(),
                f"{rows[:, 1].max():+.1f} bpm",
                (rows[:, 3] > 0.2).sum(),
                (rows[:, 4] > 0).sum(),
            ]
            for fault, rows in (groups | {"all": found}).items()
        ),
    )
    missed = np.flatnonzero((found[:, 0] > 0.2) | (found[:, 1] > 0))
    print("\nSeeds that missed:", missed.tolist())
    _early(count)
