"""All that follows from a ride's finished seconds, whether live or replayed."""

from array import array
from dataclasses import field
import math
from typing import Any

import numpy as np

from .cardiac import CardiacEstimator, CardiacModel
from .ecp import ESTIMATORS, Breakthroughs, Estimate, Method
from .events import Event, EventType, rounded
from .frozen import read_only
from .physiology import Physiology, PhysiologyState
from .profile import Profile
from .ride import Second
from .signals.trail import Trail
from .totals import Matches, Tally
from .wbal import Balance, Model


@read_only()
class Trace:
    """The ride so far, one value a second, for drawing. NaN is a missing value."""

    power: array[float] = field(default_factory=lambda: array("f"))
    heart_rate: array[float] = field(default_factory=lambda: array("f"))
    balance: array[float] = field(default_factory=lambda: array("f"))
    breakthroughs: list[tuple[int, float]] = field(default_factory=list)  # second, CP


def _reserve(profile: Profile) -> tuple[float, float, Model, float | None]:
    return profile.cp, profile.w_prime, profile.model, profile.tau


class Recording:
    """One ride."""

    def __init__(
        self, profile: Profile, method: Method, cardiac: CardiacModel | None
    ) -> None:
        """Start rested, knowing what earlier rides taught about the heart."""
        self.balance = Balance(profile.cp, profile.w_prime, profile.model, profile.tau)
        self.estimator = ESTIMATORS[method](profile.cp, profile.w_prime)
        self._profile = profile
        self._tally = Tally(profile)
        self.totals = self._tally.totals
        self.matches = Matches()
        self.cardiac = CardiacEstimator(cardiac, profile)
        self.physiology: PhysiologyState | None = None
        self.trace = Trace()
        self.elapsed = 0
        self._physiology = Physiology(profile)
        self._breakthroughs = Breakthroughs(profile.cp)
        self._lowest_balance = profile.w_prime
        self._reserve_changed = False
        self._power, self._doubtful = Trail(), False

    @property
    def paused(self) -> bool:
        """Whether the rider has stopped for more than a moment."""
        return self._tally.paused

    @property
    def idle_seconds(self) -> int:
        """The seconds since the last one that was ridden."""
        return self._tally.idle_seconds

    @property
    def estimate(self) -> Estimate | None:
        """What the ride's power and heart rate say about CP and W'."""
        found, highest = self.estimator.estimate, self.cardiac.highest_heart_rate
        return found and found.beside_heart_rate(highest, self._profile)

    def set_profile(self, profile: Profile) -> None:
        """Go on with other values. What has been spent stays spent."""
        self._reserve_changed |= _reserve(profile) != _reserve(self._profile)
        self._profile = profile
        self.balance.model, self.balance.tau = profile.model, profile.tau
        if (profile.cp, profile.w_prime) != (self.balance.cp, self.balance.w_prime):
            self.balance.cp, self.balance.w_prime = profile.cp, profile.w_prime
            self.estimator.set_rider(profile.cp, profile.w_prime)
            self._breakthroughs = Breakthroughs(profile.cp)
        self.totals.set_profile(profile)

    def step(self, second: Second, *, active: bool) -> list[Event]:
        """Add the next second."""
        events = []
        was_paused = self.paused
        self._tally.step(second, active=active)
        if self.paused != was_paused:
            events.append(Event(EventType.RESUMED if active else EventType.PAUSED))
        events += self._spend(second.power or 0.0)
        self.cardiac.step(second.power, second.heart_rate)
        self.physiology = self._physiology.step(second)
        self.trace.power.append(math.nan if second.power is None else second.power)
        self.trace.heart_rate.append(second.heart_rate or math.nan)
        self.trace.balance.append(self.balance.joules)
        self.elapsed += 1
        return events

    def summary(self) -> dict[str, Any]:
        """Return the ride's figures. The wait after the last effort is left out."""
        totals, estimate = self.totals, self.estimator.estimate
        lowest, matches = self._lowest_balance, self.matches
        if self._reserve_changed:
            lowest, matches = self._in_hindsight()
        return {
            "duration": self.elapsed - self.idle_seconds,
            **self._tally.figures(),
            "believed_max_heart_rate": rounded(self.cardiac.highest_heart_rate),
            "min_w_prime_balance": round(lowest),
            "matches": len(matches.burnt),
            "estimated_cp": round(estimate.cp) if estimate else None,
            "estimate_doubtful": self._doubtful,
            "power_zone_seconds": list(totals.power_zone_seconds),
            "heart_rate_zone_seconds": list(totals.heart_rate_zone_seconds),
        }

    def _in_hindsight(self) -> tuple[float, Matches]:
        """Return the lowest balance and the matches, as the history will show them."""
        power, profile = np.nan_to_num(self.trace.power), self._profile
        balance = profile.balance(power)
        lowest = float(balance.min(initial=profile.w_prime))
        return lowest, Matches.of(power, balance, profile)

    def _spend(self, power: float) -> list[Event]:
        events = []
        cp, before = self.balance.cp, self.balance.joules
        after = self.balance.step(power)
        self._lowest_balance = min(self._lowest_balance, after)
        if self.matches.step(self.elapsed, power, cp, before, after):
            count = len(self.matches.burnt)
            events.append(Event(EventType.MATCH_BURNT, {"matches": count}))
        self._power.step(power)
        self._doubtful |= power > cp and self._power.may_have_hung
        self.estimator.step(power)
        if (estimate := self.estimator.estimate) is None:
            return events
        if (final := self._breakthroughs.step(estimate.cp)) is not None:
            if final and self.trace.breakthroughs:
                self.trace.breakthroughs.pop()
            self.trace.breakthroughs.append((self.elapsed, estimate.cp))
            details = {
                "estimated_cp": round(estimate.cp),
                "estimated_w_prime": round(estimate.w_prime),
                "cp": cp,
                "final": final,
            }
            events.append(Event(EventType.BREAKTHROUGH, details))
        return events
