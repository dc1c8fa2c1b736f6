"""What to ride free-ride steps against: a slope, or watts if nothing else will do."""

from dataclasses import replace

from .demand import Demand
from .workout import WorkoutRun
from .workout.model import FREE, FREE_RIDE_SHARE, Target

_ALL_OUT_SHARE = 1.0  # of CP, to start from


def _is_free(run: WorkoutRun) -> bool:
    return run.step.target in FREE and not run.paused


class FreeLoad:
    """Starts each such step at a ridable load, which the rider may then change."""

    def __init__(self) -> None:
        """Start with a trainer that can be let go."""
        self.needed = False  # the trainer cannot be let go, so it needs watts
        self.on_slope = False
        self._step: object = None
        self._set_in: tuple[WorkoutRun, int] | None = None
        self._watts: float | None = None  # at 100 % intensity; None is set by hand

    def applies(self, run: WorkoutRun) -> bool:
        """Say whether this is such a step."""
        return self.needed and _is_free(run)

    def demand(self, run: WorkoutRun, slope: float) -> Demand:
        """Return what the step asks for, given the slope that the rider has set."""
        if not _is_free(run):
            return run.demand
        if self.on_slope:
            return replace(run.demand, slope=slope, free=True)
        if not self.needed:
            return run.demand
        if run.demand.step != self._step:
            all_out = run.step.target is Target.MAX_EFFORT
            share = _ALL_OUT_SHARE if all_out else FREE_RIDE_SHARE
            watts = share * run.profile.cp
            if all_out and self._set_in == (run, run.index - 1):  # made ready for it
                watts = max(watts, self._watts or 0.0)
            self._step, self._watts = run.demand.step, watts
        if self._watts is None:
            return run.demand
        return replace(run.demand, watts=self._watts * run.bias, free=True)

    def set(self, run: WorkoutRun, watts: float | None) -> None:
        """Ride the rest of the step at these watts, or at what was set by hand."""
        self._step, self._set_in = run.demand.step, (run, run.index)
        self._watts = None if watts is None else watts / run.bias
