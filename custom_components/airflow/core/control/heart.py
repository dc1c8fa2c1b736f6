"""Where the heart rate is and where it is heading, as control sees it."""

import math

from ..cardiac import CardiacEstimate
from ..signals import Cause, Signals, Verdict
from ..signals.expected import LEAST_OF_FIRST_GAIN

# The share of each second's surprise that is believed. While holding a target it is
# small, so that natural variability is not chased. It grows with the root of the gain,
# which is the best trade of error in bpm against changes in watts.
_BELIEVED = 0.06
_BELIEVED_HOLDING, _AT_GAIN = 0.02, 0.35
_DRIFT_RANGE = (0.0, 1.0)  # bpm/min that is compensated ahead of the trim
_SLOPE_SMOOTHING = 8.0  # s, applied twice
_GAP_FORGOTTEN = 10  # s without a reading after which the trend starts afresh
_LOST_AFTER = 10  # s; shorter gaps only block rises
_CALM = 15.0  # s
SETTLED = 240.0  # s after which heart rate has arrived
_NO_AUTHORITY, _FULL_AUTHORITY = 0.35, 0.10  # the gain's SD as a share of the gain


class Heart:
    """Follows the load that was really set, so it cannot wind up.

    It needs no power meter, and a trainer that reads high or low leaves no offset.
    """

    def __init__(self) -> None:
        """Start with no reading."""
        self.rate: float | None = None  # smoothed, or reckoned in a gap
        self.calm = 0.0  # bpm, smoothed enough to judge an answer by
        self.found_high = 0.0  # bpm from before the ride, in the first reading's second
        self.doubted = False  # the sensor sends something that is not believed
        self.wild = False  # and that has long been far above the maximum
        self.retracted = self.beats = self._earned = False
        self._too_high = self._absent = 0  # s
        self._usual: CardiacEstimate | None = None  # as earlier rides left it
        self.missing = 0  # s since the last believable reading
        self.blind = 0  # s since the last one that was not stale either
        self.authority = 0.0  # 0 to 1, how far the gain can be trusted
        self._estimate: CardiacEstimate | None = None
        self.gain = 0.0  # bpm/W, on the high side, which asks for less power
        self._tau_up = self._tau_down = 1.0
        self._drift = 0.0  # bpm/s
        self.lagged = 0.0  # W
        self._level = 0.0  # bpm, without quick variability
        self._excess = 0.0  # bpm of the last reading over that level
        self._smooth = self._smoother = 0.0

    @property
    def lost(self) -> bool:
        """Whether there has been no believable reading for more than a moment."""
        return self.missing >= _LOST_AFTER

    @property
    def reliable(self) -> bool:
        """Whether this second's reading says what the load does to the heart."""
        return self._earned and not self.missing

    @property
    def trusted(self) -> bool:
        """Whether this second's reading may raise the load."""
        return not self.blind

    @property
    def slope(self) -> float:
        """The trend in bpm/s."""
        return (self._smooth - self._smoother) / (_SLOPE_SMOOTHING - 1)

    def step(
        self,
        load: float,
        signals: Signals,
        estimate: CardiacEstimate,
        *,
        holding: bool,
    ) -> None:
        """Take the watts ridden in the last second and the verdicts on it."""
        if estimate is not self._estimate:
            self._adopt(estimate)
        first, self.found_high = self.rate is None, 0.0
        moved = (load - self.lagged) * self._share(load > self.lagged, 1.0)
        self.lagged += moved
        self._level += self.gain * moved + self._drift
        if (reading := self._read(signals)) is None:
            self.missing += 1
            return
        if first:
            # A heart rate found high was earned before we looked.
            earned = (reading - estimate.baseline) / self.gain
            self.found_high = self.gain * (earned - self.lagged)
            self.lagged = max(self.lagged, min(earned, load))
        surprise = reading - self._level
        afresh = first or self.missing > _GAP_FORGOTTEN or signals.pulse_jumped
        if afresh:
            # A pulse that jumps while it climbs is still climbing.
            climbing = surprise > 0 and not first and self.missing <= _GAP_FORGOTTEN
            lead = max(self._smooth - self._smoother, 0.0) if climbing else 0.0
            self._smooth = self.calm = reading
            self._smoother = reading - lead
        if holding and not signals.pulse_retracted:
            believed = _BELIEVED_HOLDING * math.sqrt(self.gain / _AT_GAIN)
            self._level += believed * surprise
        elif afresh or signals.pulse_retracted:
            self._level = reading
        elif surprise > 0 or not self.blind:
            self._level += _BELIEVED * surprise
        self._excess = (self.rate or reading) - self._level
        self._smooth += (reading - self._smooth) / _SLOPE_SMOOTHING
        self._smoother += (self._smooth - self._smoother) / _SLOPE_SMOOTHING
        self.calm += (reading - self.calm) / _CALM
        self.missing = 0

    def _read(self, signals: Signals) -> float | None:
        """Note the verdict, and return the reading if control can use it."""
        value, verdict, cause = signals.heart_rate
        self.rate, self.beats = signals.pulse, signals.beats
        self.retracted, self._earned = signals.pulse_retracted, signals.pulse_earned
        self.blind = 0 if verdict is Verdict.GOOD else self.blind + 1
        if verdict is not Verdict.ABSENT or self._absent >= _LOST_AFTER:
            self.doubted = verdict is Verdict.DOUBTFUL
        self._absent = self._absent + 1 if verdict is Verdict.ABSENT else 0
        self._too_high = self._too_high + 1 if cause is Cause.TOO_HIGH else 0
        self.wild = self._too_high >= _LOST_AFTER
        return None if cause is Cause.FROZEN else value

    @property
    def wary_gain(self) -> float:
        """The gain, unless a sensor that ignores the load may have taught it."""
        first = self._usual.gain if self._usual else 0.0
        return max(self.gain, LEAST_OF_FIRST_GAIN * first)

    @property
    def first_guess(self) -> float | None:
        """The gain that this ride began with, on the high side, if it was a guess."""
        usual = self._usual
        return None if usual is None or usual.known else usual.gain + usual.gain_sd

    def steady_power(self, heart_rate: float) -> float:
        """Return the power that settles at a heart rate."""
        return self.power_for(heart_rate, SETTLED)

    def usual_power(self, heart_rate: float) -> float | None:
        """Return the power that did so on earlier rides, if they taught it."""
        if (usual := self._usual) is None or not usual.known:
            return None
        return max(heart_rate - usual.baseline, 0.0) / usual.gain or None

    def forecast(self, power: float, seconds: float) -> float:
        """Return the heart rate expected after holding a power for a time."""
        share = self._share(power > self.lagged, seconds)
        unforced = self._level + self._drift * seconds
        return unforced + self.gain * share * (power - self.lagged)

    def wary_forecast(self, power: float, seconds: float) -> float:
        """Return the same, supposing that a high reading is there to stay."""
        return self.forecast(power, seconds) + max(self._excess, 0.0)

    def power_for(self, heart_rate: float, seconds: float) -> float:
        """Return the power that reaches a heart rate in that time."""
        change = heart_rate - self._level - self._drift * seconds
        return self.lagged + change / (self.gain * self._share(change > 0, seconds))

    def _share(self, rising: bool, seconds: float) -> float:
        return -math.expm1(-seconds / (self._tau_up if rising else self._tau_down))

    def _adopt(self, estimate: CardiacEstimate) -> None:
        self._estimate, self._usual = estimate, self._usual or estimate
        self.gain = estimate.gain + estimate.gain_sd
        doubt = estimate.gain_sd / estimate.gain
        authority = (_NO_AUTHORITY - doubt) / (_NO_AUTHORITY - _FULL_AUTHORITY)
        self.authority = min(max(authority, 0.0), 1.0)
        self._tau_up, self._tau_down = estimate.tau_up, estimate.tau_down
        least, most = _DRIFT_RANGE
        self._drift = min(max(estimate.drift, least), most) / 60
