"""A rider on paper: the watts of any step, and what they do to W' and the heart."""

from copy import copy
import math
from typing import NamedTuple, Self

from ..cardiac import CardiacEstimate
from ..frozen import read_only
from ..profile import Profile
from ..signals import Signals, Verdict
from ..wbal import Balance
from .model import BY_HEART_RATE, FREE_RIDE_SHARE, Step, Target
from .targets import SPRINT_SHIFT, Targets
from .until import Until

# Without a learned gain, CP is taken to come at the top of heart-rate zone 4.
_RESERVE_AT_CP = 0.9


class Response(NamedTuple):
    """How a heart answers load."""

    gain: float  # bpm/W
    baseline: float  # bpm
    tau_up: float = 50.0  # s
    tau_down: float = 60.0

    @classmethod
    def of(cls, heart: CardiacEstimate | None) -> Self | None:
        """Return what an estimate says of today's heart, once that is known."""
        if heart is None or not heart.known:
            return None
        baseline = heart.baseline + heart.offset
        return cls(heart.gain, baseline, heart.tau_up, heart.tau_down)


class Sensors(NamedTuple):
    """What is measured. A condition on anything else never ends its step."""

    power: bool = True
    heart_rate: bool = True


@read_only()
class Present:
    """The rider at one moment of a ride. None is what no sensor is believed on."""

    balance: Balance
    power: float | None = None
    heart_rate: float | None = None

    @classmethod
    def of(cls, signals: Signals, balance: Balance) -> Self:
        """Take only a believed pulse, since the end of a rest raises the load."""
        pulse = signals.heart_rate
        believed = pulse.verdict is Verdict.GOOD and signals.pulse_earned
        return cls(balance, signals.power.value, pulse.value if believed else None)

    @property
    def w_prime_percent(self) -> float | None:
        """The balance, unless it only fills because nothing measures the work."""
        return None if self.power is None else self.balance.percent


class PaperRider:
    """Rides exactly what is asked."""

    def __init__(
        self,
        targets: Targets,
        response: Response | None = None,
        present: Present | None = None,
        sensors: Sensors | None = None,
    ) -> None:
        """Start from the present, or rested."""
        profile = targets.profile
        self._targets, self._sensors = targets, sensors or Sensors()
        self._response = (
            response if response and response.gain > 0 else _assumed_response(profile)
        )
        self.balance = (
            copy(present.balance)
            if present
            else Balance(profile.cp, profile.w_prime, profile.model, profile.tau)
        )
        self.heart_rate = (present and present.heart_rate) or self._response.baseline

    def watts(self, step: Step, second: int) -> float:
        """Return the power in that second of the step, assumed if it sets none."""
        profile = self._targets.profile
        if step.target is Target.FREE_RIDE:
            return profile.cp * FREE_RIDE_SHARE
        if step.target is Target.MAX_EFFORT:
            left = step.duration - second
            return profile.cp + max(self.balance.joules, 0) / (left + SPRINT_SHIFT)
        if step.target in BY_HEART_RATE:
            above = self._targets.heart_rate(step, second)[0] - self._response.baseline
            return min(max(above, 0) / self._response.gain, profile.power_cap)
        return self._targets.watts(step, second) or 0.0

    def ride(self, watts: float, seconds: float = 1.0) -> None:
        """Hold a power for a time."""
        self.balance.step(watts, seconds)
        steady, tau = self._heading(watts)
        self.heart_rate += (steady - self.heart_rate) * -math.expm1(-seconds / tau)

    def has_reached(self, until: Until) -> bool:
        """Say whether a condition holds now."""
        percent = self.balance.percent
        return self._measures(until) and until.is_met(percent, self.heart_rate)

    def expect(self, step: Step) -> int:
        """Ride a step in one go, and return the seconds that it took."""
        watts, seconds = self.foresee(step, 0, None)
        self.ride(watts, seconds)
        return seconds

    def foresee(
        self, step: Step, second: int, watts: float | None
    ) -> tuple[float, int]:
        """Return the watts and the seconds of the rest of a step, without riding it."""
        seconds = step.duration - second
        if watts is None:
            # A ramp may be cut short anywhere, so it is judged by where it stands.
            middle = step.ramp_to is not None and not step.until
            watts = self.watts(step, second + seconds // 2 if middle else second)
        if step.until and self._measures(step.until):
            needed = min(self._seconds_until(step.until, watts), seconds)
            seconds = max(math.ceil(needed), 1)
        return watts, seconds

    def _measures(self, until: Until) -> bool:
        return self._sensors.power if until.on_w_prime else self._sensors.heart_rate

    def _seconds_until(self, until: Until, watts: float) -> float:
        if self.has_reached(until):
            return 0.0
        if until.on_w_prime:
            return self.balance.time_to(watts, until.value)
        steady, tau = self._heading(watts)
        way, rest = steady - self.heart_rate, steady - until.value
        return tau * math.log(way / rest) if rest and way / rest > 1 else math.inf

    def _heading(self, watts: float) -> tuple[float, float]:
        """Return the heart rate that a power leads to, and its time constant."""
        gain, baseline, tau_up, tau_down = self._response
        steady = min(baseline + gain * watts, self._targets.profile.likely_hr_max)
        return steady, tau_up if steady > self.heart_rate else tau_down


def _assumed_response(profile: Profile) -> Response:
    reserve = max(profile.likely_hr_max - profile.hr_rest, 1)
    return Response(reserve * _RESERVE_AT_CP / profile.cp, profile.hr_rest)
