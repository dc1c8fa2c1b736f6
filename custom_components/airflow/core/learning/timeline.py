"""A ride's samples laid out second by second, as the live engine takes them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
import math
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..cardiac import CardiacModel
from ..profile import Profile
from ..readings import PLAUSIBLE, Metric
from ..ride import Ride, Second, Series
from ..signals import Context
from ..signals.samples import as_heard, held_for, judge_seconds, may_be_frozen

_CHUNK = 600


@dataclass(frozen=True, slots=True, eq=False)
class Timeline:
    """One value for each second from the start. NaN is missing."""

    power: Series
    heart_rate: Series
    cadence: Series
    ridden: NDArray[np.bool_]  # false where nothing was recorded
    active: NDArray[np.bool_] | None = None  # the judge's verdict, if it was asked

    @classmethod
    def of(cls, ride: Ride, profile: Profile | None = None) -> Self:
        """Hold each sample until the next, unless that comes too late.

        Without a profile only power is judged, which is much quicker.
        """
        last = (ride.power[-1], ride.heart_rate[-1], ride.cadence[-1])
        marks_the_end = ride.time.size > 1 and np.isnan(last).all()
        seconds = np.arange(int(ride.time[-1]) + (not marks_the_end))
        latest = ride.time.searchsorted(seconds, "right") - 1
        ridden = (latest >= 0) & (seconds < (ride.time + held_for(ride.time))[latest])

        def spread(values: Series, metric: Metric) -> Series:
            low, high = PLAUSIBLE[metric]
            held = values[latest]
            return np.where(ridden & (held >= low) & (held <= high), held, np.nan)

        heard = as_heard(ride)
        timeline = cls(
            spread(heard.power, Metric.POWER),
            spread(heard.heart_rate, Metric.HEART_RATE),
            spread(heard.cadence, Metric.CADENCE),
            ridden,
        )
        if ride.stops is not None:  # it was judged while it was ridden
            active = np.ones(seconds.size, np.bool_)
            for start, end in ride.stops:
                active[start:end] = False
            return replace(timeline, active=active)
        if profile or may_be_frozen(timeline.power, timeline.cadence):
            return timeline._judged(profile or Profile())
        return timeline

    def _judged(self, profile: Profile) -> Self:
        context = Context(profile, CardiacModel.guess(profile))
        power, heart_rate, active = judge_seconds(
            self.power, self.heart_rate, self.cadence, context
        )
        return replace(self, power=power, heart_rate=heart_rate, active=active)

    @property
    def effort(self) -> Series:
        """The power, with pauses and gaps as rest."""
        return np.nan_to_num(self.power)

    def balance(self, profile: Profile) -> Series:
        """Return the W' balance after each second."""
        return profile.balance(self.effort)

    def seconds(self) -> Iterator[Second | None]:
        """Yield every second, and None for those in which nothing was recorded."""
        active = self.ridden if self.active is None else self.active
        columns = (self.ridden, self.power, self.heart_rate, self.cadence, active)
        for first in range(0, self.power.size, _CHUNK):
            chunk = (column[first : first + _CHUNK].tolist() for column in columns)
            for ridden, power, rate, cadence, verdict in zip(*chunk, strict=True):
                yield (
                    Second(_known(power), _known(rate), _known(cadence), (), verdict)
                    if ridden
                    else None
                )


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
