"""Who the rider is."""

from enum import StrEnum

from .frozen import read_only
from .ride import Series
from .wbal import Model, balance_series
from .zones import Zones, heart_rate_zones, power_zones

# Zones need some maximum; control refuses to run on this one.
ASSUMED_HR_MAX = 185.0


def hr_max_at(age: float) -> float:
    """Return the usual maximum heart rate at an age, which is often 10 bpm off."""
    return 208 - 0.7 * age


class Sex(StrEnum):
    """Selects the VO2max equation."""

    FEMALE = "female"
    MALE = "male"


class Guard(StrEnum):
    """What may cut watts that the rider chose."""

    MEASURED = "measured"  # a believed rate that stays over the maximum
    FORECAST = "forecast"  # the ceilings that also guard a heart-rate target


@read_only(kw_only=True)
class Profile:
    """The rider's body and abilities."""

    cp: float = 200.0  # W
    w_prime: float = 15000.0  # J
    weight: float = 75.0  # kg
    height: float = 175.0  # cm
    hr_max: float | None = None
    hr_rest: float = 60.0
    max_power: float | None = None  # W, the cap on trainer targets
    model: Model = Model.DIFFERENTIAL
    tau: float | None = None  # s, personal recovery constant of the integral model
    age: float | None = None
    sex: Sex | None = None
    first_threshold_power: float | None = None
    second_threshold_power: float | None = None
    first_threshold_heart_rate: float | None = None
    second_threshold_heart_rate: float | None = None
    heart_rate_guard: Guard = Guard.FORECAST
    cp_is_guess: bool = False
    hr_max_is_estimate: bool = False  # from the age

    @property
    def likely_hr_max(self) -> float:
        """The maximum for zones and estimates. The ceilings need the real one."""
        return self.hr_max or ASSUMED_HR_MAX

    def balance(self, power: Series) -> Series:
        """Return the rider's W' balance after each second of that power."""
        return balance_series(power, self.cp, self.w_prime, self.model, self.tau)

    def at_reserve(self, share: float) -> float:
        """Return the heart rate at a share of the way from rest to the maximum."""
        return self.hr_rest + share * (self.likely_hr_max - self.hr_rest)

    @property
    def power_cap(self) -> float:
        """The highest target that may be sent to a trainer."""
        return self.max_power or 2 * self.cp

    @property
    def power_zones(self) -> Zones:
        """Seven zones around CP, or around measured thresholds."""
        return power_zones(
            self.cp, self.first_threshold_power, self.second_threshold_power
        )

    @property
    def heart_rate_zones(self) -> Zones:
        """Five zones of heart-rate reserve, or around measured thresholds."""
        return heart_rate_zones(
            self.hr_rest,
            self.likely_hr_max,
            self.first_threshold_heart_rate,
            self.second_threshold_heart_rate,
        )
