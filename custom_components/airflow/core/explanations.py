"""The pairs of CP and W' under which a ride was possible.

For many CPs, the differential balance gives the W' that the ride has needed. How fast
that need falls as CP rises, in joules per watt, is the seconds that the ride rests on.
"""

from bisect import bisect_left
import math
from typing import Final

import numpy as np

from .profile import Profile
from .reserve import ENTERED_SPREAD, SCATTER, SPREAD, USUAL_SECONDS, Range, around
from .ride import Series

# 0.7 % apart, which interpolation brings well under a watt.
CANDIDATES: Final = np.geomspace(30, 1000, 512)
# A deficit that was built in less time tells of W' and not of CP.
SHORTEST_SECONDS: Final = 119.5
_LISTED = CANDIDATES.tolist()
_SPACING = np.diff(CANDIDATES)
_STEEP = SHORTEST_SECONDS * _SPACING
_MOST_W_PRIME = 45_000.0  # J, a track sprinter's
_PROFILE_SPREAD = 0.05  # of a CP that the ride has not put to the test
_BELOW = 0.98  # the seconds are measured from this share of a CP up to it
_MOST_WAITING = 10  # s
_ROOM_ABOVE = 1.1


class Explanations:
    """Follows a ride, at a constant cost per second."""

    def __init__(self, cp: float, w_prime: float) -> None:
        """Start from the profile's values."""
        self._deficits = np.zeros_like(CANDIDATES)
        self._deepest = np.zeros_like(CANDIDATES)
        self._waiting: list[float] = []
        self.set_rider(cp, w_prime)

    def set_rider(self, cp: float, w_prime: float) -> None:
        """Go on with another profile."""
        self._catch_up()
        self._cp, self._w_prime = cp, w_prime
        self.most_w_prime = max(w_prime, _MOST_W_PRIME)
        self._watched = 0  # the first CP that the answers depend on
        # So many joules above that, at up to so many watts, deepen no deficit.
        self._room = self._room_up_to = 0.0
        self._recovery_at_rest = np.exp(-CANDIDATES / w_prime)
        # The least and the most W' that the rider may really have, at each CP.
        if w_prime == Profile().w_prime:  # nobody has measured it
            ends = around(USUAL_SECONDS, SPREAD)
            self._reserves = np.outer(ends, CANDIDATES)
        else:
            ends = around(w_prime, ENTERED_SPREAD)
            self._reserves = np.outer(ends, np.ones_like(CANDIDATES))

    def add(self, power: float) -> None:
        """Ride one second. Several cost less when worked through at once."""
        self._room = 0.0  # unknown, so the next hard step looks
        self._put_off(power)

    def step(self, power: float) -> bool:
        """Ride one second, and say whether that could change an answer."""
        watched = self._watched
        self._room -= max(power - _LISTED[watched], 0.0)
        if power <= _LISTED[watched] or (self._room > 0 and power <= self._room_up_to):
            self._put_off(power)
            return False
        before = self._needed[watched:].copy()
        self._waiting.append(power)
        needed, self._room_up_to = self._needed, _ROOM_ABOVE * power
        tried = slice(watched, bisect_left(_LISTED, self._room_up_to))
        self._room = float((needed[tried] - self._deficits[tried]).min())
        return bool(np.count_nonzero(needed[watched:] > before))

    def _put_off(self, power: float) -> None:
        self._waiting.append(power)
        if len(self._waiting) >= _MOST_WAITING:
            self._catch_up()

    @property
    def _needed(self) -> Series:
        """The most that was missing at each CP."""
        self._catch_up()
        return self._deepest

    def _catch_up(self) -> None:
        deficits = self._deficits
        for power in self._waiting:
            over = bisect_left(_LISTED, power)
            spending, recovering = deficits[:over], deficits[over:]
            spending += power - CANDIDATES[:over]
            if recovering.size:
                recovering *= self._recovery_at_rest[over:]
                recovering *= math.exp(power / self._w_prime)
            np.maximum(self._deepest, deficits, out=self._deepest)
        self._waiting.clear()

    def lowest_cp(self, w_prime: float | Series) -> float:
        """Return the lowest CP under which a W' was enough."""
        return float(np.interp(0.0, w_prime - self._needed, CANDIDATES))

    def needed(self, cp: float) -> float:
        """Return the W' that the ride has needed under a CP."""
        return float(np.interp(cp, CANDIDATES, self._needed))

    def seconds_behind(self, cp: float) -> float:
        """Return the length of the steady effort that would say as much about a CP."""
        return (self.needed(_BELOW * cp) - self.needed(cp)) / ((1 - _BELOW) * cp)

    def nearest(self) -> tuple[float, float]:
        """Return the profile, with CP raised for long efforts and W' for short ones."""
        cp, needed = self._cp, self._needed
        if self.needed(cp) <= self._w_prime:
            return cp, self._w_prime
        steep = np.flatnonzero(needed[:-1] - needed[1:] >= _STEEP)
        if steep.size and CANDIDATES[knee := min(steep[-1], needed.size - 3)] > cp:
            # Above the knee only short efforts count. Their line, continued down to it:
            short = 2 * needed[knee + 1] - needed[knee + 2]
            cp = max(cp, self.lowest_cp(max(self._w_prime, short)))
        needs = round(self.needed(cp), 3)
        return cp, min(max(self._w_prime, needs), self.most_w_prime)

    def ranges(self, cp: float, w_prime: float) -> tuple[Range, Range]:
        """Return the ranges around an estimate, if the hardest effort was all-out.

        They reach over every W' that the rider may have, and over a good or a bad day.
        """
        least, most = self._reserves
        if cp > self._cp and w_prime > self._w_prime:  # a short effort has shown W'
            least = np.maximum(least, w_prime)
        low = around(min(self.lowest_cp(most), cp), SCATTER)[0]
        high = around(max(self.lowest_cp(least), cp), SCATTER)[1]
        if cp <= self._cp:
            high = max(high, around(cp, _PROFILE_SPREAD)[1])
        self._watched = max(int(CANDIDATES.searchsorted(min(low, self._cp))) - 1, 0)
        self._room = 0.0
        ends = [float(np.interp(cp, CANDIDATES, end)) for end in (least, most)]
        ends += around(w_prime, ENTERED_SPREAD)
        return (low, high), (min(ends), max(ends))
