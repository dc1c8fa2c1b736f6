"""The guard on watts that the rider chose: it warns early, and cuts only on proof."""

import math

from ..profile import Profile
from .ceilings import HARD_STOP_CLEAR_BELOW, HARD_STOP_SECONDS, Limit, Outlook
from .decision import Reason
from .heart import Heart

_OVER_SECONDS = 10
_OVER = 0.5  # bpm, so that a rate which equals the maximum has not passed it
_EASED_SHARE = 0.7  # of the load that was cut, for the rest of its step
_RELEASE = 0.004  # of CP a second, where no next step will come
_WARN_WITHIN = 12.0  # bpm of the maximum; further off, a forecast is too rough
_WARNED_SECONDS = 10
_RESTING = 0.8  # of the load that the heart is answering to


class MeasuredGuard:
    """Lives for one step, so the next one gets its load."""

    def __init__(self) -> None:
        """Start without a cut."""
        self.cutting = False  # as opposed to giving the load back
        self._watts = math.inf
        self._cut_from = 0.0
        self._over = self._since_cut = self._warned = 0

    @property
    def warning(self) -> bool:
        """Whether heart rate is heading over the maximum."""
        return self._warned > 0

    @property
    def counting(self) -> bool:
        """Whether the last believed heart rate was over the maximum."""
        return self._over > 0

    def limit(
        self,
        heart: Heart,
        outlook: Outlook,
        load: float,
        profile: Profile,
        *,
        step_ends: bool,
    ) -> Limit | None:
        """Return this second's limit."""
        maximum, rate = profile.hr_max, heart.rate
        if maximum is None or rate is None:
            return None
        near = not heart.missing and rate > maximum - _WARN_WITHIN
        # A pulse climbs on for a moment in a rest, where "ease off" is no help.
        resting = load < _RESTING * heart.lagged and rate <= maximum
        heading_over = near and outlook.threat > maximum and not resting
        self._warned = _WARNED_SECONDS if heading_over else max(self._warned - 1, 0)
        self._since_cut += 1
        if not heart.missing:  # a lost packet neither counts nor clears
            self._over = self._over + 1 if rate > maximum + _OVER else 0
        if heart.retracted:
            self._watts, self.cutting = math.inf, False
        if self._over >= _OVER_SECONDS and not heart.missing:
            if not self.cutting:
                self._cut_from = load
            self._watts, self._since_cut, self.cutting = 0.0, 0, True
        elif self.cutting:
            down = heart.lost or rate < maximum - HARD_STOP_CLEAR_BELOW
            self.cutting = not down or self._since_cut < HARD_STOP_SECONDS
            self._watts = 0.0 if self.cutting else _EASED_SHARE * self._cut_from
        elif heart.trusted and not (step_ends or near):
            self._watts += _RELEASE * profile.cp
        return None if self._watts == math.inf else (self._watts, Reason.HARD_STOP)
