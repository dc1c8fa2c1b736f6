"""Keeps the load near what a heart has answered to, whatever its sensor says.

A reading that sinks slowly looks like a heart that wants more load, and so does a heart
that is at its limit. Neither can be told from the truth, so the harm is bounded.
"""

import math

from ..profile import Profile
from .ceilings import Limit
from .decision import Reason
from .heart import Heart
from .planner import NEW_TARGET

# The share by which the load may pass the last one that the heart answered to.
_WITH_BEATS, _OPTICAL = 0.14, 0.13
_LEAST_ROOM = 6.0  # W
_HEADROOM = 0.4  # of the way from the target to the maximum, which that room may cost
_ARRIVED, _SHORT, _FAR_SHORT = 1.5, 5.0, 10.0  # bpm under the target
_UNANSWERED_SECONDS = 45  # at the end of the leash

# Whatever the sensor says, nobody needs to ride far above CP for an easy target.
_EASY_TARGET, _OVER_CP = 0.75, 1.1  # of the reserve, and of CP

# On the way up.
_ANSWER = 1.5  # bpm over the highest so far
_OWED = (7.0, 15.0)  # bpm that a rise may be expected to bring before it is answered
_LEAD = 1.0  # by which a well-known heart's load may go further
_EASY = 0.6  # of CP; up to here a pulse may still be falling from the stairs
_OVER_MODEL = 1.25  # times the load that earlier rides call for, on an optical sensor
_DAY = 5.0  # bpm that any day may differ from them

# A heart at its limit stands flat at its highest while the load rises.
_HARD = 0.95  # of CP, under which no heart is there
_FLAT, _PINNED = 0.08, 1.0  # bpm/s, and bpm under the highest
_MOST_DEBT = 60.0  # bpm·s that the load should have brought, and did not
_UNDER_LIMIT, _BACK_OFF_SECONDS = 10.0, 120.0  # bpm, s
_MOST_EASED = 0.7  # of the last load that was answered
# So does one that merely wanders, so it takes more proof where few hearts have a limit.
_LIKELY_LIMIT, _MORE_PROOF = 0.66, 3.5  # of the reserve, and times that debt

# While holding.
_FOLLOW_DOWN, _FOLLOW_CREDIT = 90.0, 30.0  # s
_FOLLOW_UP = 0.01 / 60  # of the load a second
_DRIFT = 0.3 / 60  # bpm/s that may hide behind a false reading
_HIGH_TARGET = 25.0  # bpm under the maximum
# A pulse may sink for good reasons: after harder work, and as the rider settles.
_RECOVERY_SECONDS = 300.0
_NERVES, _ON_ARRIVAL = 15.0, 4.0  # bpm
_GAIN_ERROR = 1.6


def _ceiling(target: float, profile: Profile) -> float:
    easy = target < profile.at_reserve(_EASY_TARGET)
    return _OVER_CP * profile.cp if easy and not profile.cp_is_guess else math.inf


class Leash:
    """Lives for a whole ride, so that no stop or new target frees a false sensor."""

    def __init__(self, heart: Heart) -> None:
        """Start with no target."""
        self._heart = heart
        self._target: float | None = None
        self._anchor = 0.0  # W that the heart last answered to
        self._eased = 0.0  # W, once it no longer does
        self._best = 0.0  # bpm, the highest on the way up
        self._started = self._holding = self._has_held = self._unanswered = False
        self._taut = 0  # s
        self._debt = 0.0
        self._slow = 0.0  # W, as long as a heart remembers them
        self._credit = _NERVES  # bpm by which the pulse may still sink in good faith
        self._lent = 0.0  # bpm of that, for work that may have come before the ride

    def ride(self, watts: float) -> None:
        """Take a second's load, whoever chose it."""
        change = (watts - self._slow) / _RECOVERY_SECONDS
        self._slow += change
        if self._heart.found_high > self._credit:
            self._lent = self._heart.found_high - self._credit
            self._credit += self._lent
        self._credit *= 1 - 1 / _RECOVERY_SECONDS
        self._lent *= 1 - 1 / _RECOVERY_SECONDS
        if change < 0 and self._slow > (1 + _WITH_BEATS) * self._anchor:
            self._credit -= self._heart.gain * change

    def crack(self) -> None:
        """Note a rider who could not hold the load."""
        self._unanswered |= not self._holding and self._debt > 0

    def limit(self, target: float, load: float, profile: Profile) -> Limit:
        """Return this second's limit."""
        heart, ceiling = self._heart, _ceiling(target, profile)
        if ceiling == math.inf:  # the loan would free a sensor that sinks early
            self._credit, self._lent = max(self._credit - self._lent, 0.0), 0.0
        self._aim(target)
        if heart.reliable and self._holding:
            self._follow_hold(target)
        elif heart.reliable:
            self._follow_rise(target, _EASY * profile.cp)
        highest = min(self._highest(target, profile), ceiling)
        short = target - heart.calm
        # After a stop, a heart needs minutes to answer in full.
        pulling = load >= highest - 1 and short > _SHORT and heart.reliable
        warm = not self._holding or self._slow > 0.9 * self._anchor
        self._taut = self._taut + 1 if pulling and warm else 0
        taut = self._taut >= _UNANSWERED_SECONDS
        if self._holding:
            high = target > profile.likely_hr_max - _HIGH_TARGET
            self._unanswered |= taut and (high or short > _FAR_SHORT)
            if high and self._unanswered:
                self._anchor -= _DRIFT / heart.gain
            lowered = self._anchor
        else:
            possible = profile.cp_is_guess or load > _HARD * profile.cp
            likely = self._best > profile.at_reserve(_LIKELY_LIMIT)
            proved = self._debt > _MOST_DEBT * (1 if likely else _MORE_PROOF)
            self._unanswered |= possible and proved and short > _PINNED
            lowered = self._back_off()
        if self._unanswered:
            return min(highest, lowered), Reason.NO_ANSWER
        return highest, Reason.NO_ANSWER if taut else None

    def _back_off(self) -> float:
        """Return a load that leaves the heart clear of its limit. It never rises."""
        if not self._unanswered:
            self._eased = self._anchor
        elif self._heart.reliable:
            clear = self._heart.power_for(self._best - _UNDER_LIMIT, _BACK_OFF_SECONDS)
            self._eased = min(self._eased, max(clear, _MOST_EASED * self._anchor))
        return self._eased

    def _aim(self, target: float) -> None:
        before, self._target, heart = self._target, target, self._heart
        change = math.inf if before is None else target - before
        if not change:
            return
        if abs(change) > NEW_TARGET:
            self._unanswered, self._debt = False, 0.0
        if before is None or (not self._has_held and abs(change) > NEW_TARGET):
            self._anchor, self._best = heart.lagged, heart.calm
            self._started = False
        elif self._holding and change > NEW_TARGET:
            self._holding, self._best = False, before
        elif self._holding:
            share = _GAIN_ERROR if change > 0 else 1 / _GAIN_ERROR
            self._anchor = max(self._anchor + share * change / heart.gain, 0.0)

    def _follow_rise(self, target: float, easy: float) -> None:
        heart = self._heart
        # Once, since a sinking sensor makes a guessed CP grow.
        self._started |= self._has_held or max(heart.lagged, self._anchor) >= easy
        from_above = min(self._best, heart.calm) > target
        if not self._started or from_above or heart.calm >= self._best + _ANSWER:
            self._anchor, self._best = heart.lagged, heart.calm
            self._unanswered, self._taut, self._debt = False, 0, 0.0
        if abs(heart.slope) > _FLAT or heart.calm < self._best - _PINNED:
            self._debt = 0.0
        elif heart.lagged > easy:
            owed = heart.gain * (heart.lagged - self._anchor)
            self._debt += max(owed - max(heart.calm - self._best, 0.0), 0.0)
        if abs(heart.calm - target) <= _ARRIVED:
            self._holding = self._has_held = True
            self._unanswered, self._anchor = False, max(heart.steady_power(target), 0.0)
            self._credit = max(self._credit, _ON_ARRIVAL)

    def _follow_hold(self, target: float) -> None:
        heart = self._heart
        more = max(heart.steady_power(target), 0.0) - self._anchor
        if heart.calm >= target - _ARRIVED:
            self._unanswered = False
        if more < 0:
            self._anchor += more / _FOLLOW_DOWN
            return
        granted = min(more, self._credit / heart.gain) / _FOLLOW_CREDIT
        self._credit -= granted * heart.gain / _GAIN_ERROR
        earned = self._anchor * _FOLLOW_UP if heart.calm >= target else 0.0
        self._anchor += min(granted + earned, more)

    def _highest(self, target: float, profile: Profile) -> float:
        heart = self._heart
        share = _WITH_BEATS if heart.beats else _OPTICAL
        if self._holding:
            headroom = _HEADROOM * (profile.likely_hr_max - target) / heart.gain
            return self._anchor + max(min(share * self._anchor, headroom), _LEAST_ROOM)
        lead, (least, most) = 1 + _LEAD * heart.authority, _OWED
        room = max(lead * min(target - self._best, most), least) / heart.wary_gain
        highest = self._anchor + max(room, share * max(self._anchor, profile.cp))
        if not heart.beats and (usual := heart.usual_power(target + _DAY)):
            return min(highest, _OVER_MODEL * usual)
        return highest
