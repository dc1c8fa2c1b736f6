"""What the rider has asked the trainer to do, and its way through the controller."""

from dataclasses import replace
from enum import StrEnum

from .app_control import AppControl, AppWish
from .cardiac import CardiacEstimator
from .control import Controller, ControlState, Decision, Observation
from .demand import Demand
from .errors import InputError
from .events import Event, EventType, rounded
from .free_load import FreeLoad
from .frozen import read_only
from .settings import Settings
from .signals import Signals
from .signals.activity import LEAST_LOAD
from .wbal import Balance
from .workout import Bookmark, Caution, Present, Response, Workout, WorkoutRun, news

_OFF = Decision(None, ControlState.OFF)
_EXTENSION = 60  # s


class ControlMode(StrEnum):
    """What the trainer follows."""

    OFF = "off"
    POWER = "power"
    HEART_RATE = "heart_rate"
    WORKOUT = "workout"
    SLOPE = "slope"
    APP = "app"


class StopReason(StrEnum):
    """Why control ended without the rider asking Airflow."""

    OTHER_APP = "other_app"
    SET_BY_HAND = "set_by_hand"
    TRAINER_REFUSED = "trainer_refused"
    SETTINGS_CHANGED = "settings_changed"
    ERROR = "error"
    APP_LEFT = "app_left"


@read_only()
class TrainerRange:
    """The targets that a trainer takes, in watts."""

    minimum: float
    maximum: float
    can_release: bool = True  # or else its lowest target is the nearest thing
    takes_slope: bool = False


class Steering:
    """The control mode, its targets and the workout. Events go to the given list."""

    def __init__(self, settings: Settings, events: list[Event]) -> None:
        """Start with control off."""
        self.mode = ControlMode.OFF
        self.decision = _OFF
        self.run: WorkoutRun | None = None
        self.waiting: WorkoutRun | None = None  # interrupted, until the ride ends
        self.steers_workout = False
        self.free_load = FreeLoad()
        self.app = AppControl()
        self.stop_reason: StopReason | None = None
        self._settings = settings
        self._events = events
        self._controller = Controller(settings.profile)
        self._step_begins = False
        self._released = False
        self._last_workout: Workout | None = None

    @property
    def controlling(self) -> bool:
        """Whether the trainer is Airflow's. A workout may also be a guide alone."""
        if self.mode is ControlMode.WORKOUT:
            return self.steers_workout
        return self.mode is not ControlMode.OFF

    @property
    def load(self) -> float | None:
        """The watts that Airflow has set, as the rider's meter should read them."""
        return None if self.decision.target is None else self._controller.load

    @property
    def in_free_step(self) -> bool:
        """Whether the rider chooses the load of the present step."""
        return bool(
            self.run and self.steers_workout and self.free_load.applies(self.run)
        )

    @property
    def runs_by_the_clock(self) -> bool:
        """Whether the workout must go on although nothing shows any effort."""
        if self.run is None or self.run.paused:
            return False
        watts = self.run.demand.watts
        unloaded = watts is not None and watts < LEAST_LOAD
        return unloaded or not self._settings.has_pedal_source

    @property
    def open_to_app(self) -> bool:
        """Whether the trainer is free for an app to take."""
        free = self.mode is ControlMode.OFF and not self.app.yielded
        return free and self._settings.has_trainer

    def upcoming_power(self, seconds: float) -> float | None:
        """Return the watts to cool for. An app tells only what it wants now."""
        if self.mode is ControlMode.APP:
            return self.decision.target
        return self.run.upcoming_power(seconds) if self.run else None

    def configure(self, settings: Settings) -> None:
        """Go on with other settings, or stop if they no longer allow the mode."""
        self._settings = settings
        self._controller.profile = settings.profile
        if run := self.run or self.waiting:
            run.profile, run.bias = settings.profile, settings.targets.bias
        try:
            if self.run:
                self.check_workout(self.run.workout, steer=self.steers_workout)
            else:
                self.check_mode(self.mode)
        except InputError:
            self.stop(StopReason.SETTINGS_CHANGED)
        if not settings.has_bridge:
            self.app.wish, self.app.yielded = None, False

    def check_mode(self, mode: ControlMode) -> None:
        """Raise unless the rider's settings allow the mode."""
        if mode is ControlMode.WORKOUT:
            if self._last_workout is None:
                raise InputError("no_workout_chosen")
            self.check_workout(self._last_workout, steer=self.steers_workout)
        elif mode is not ControlMode.OFF and not self._settings.has_trainer:
            raise InputError("no_trainer")
        elif mode is ControlMode.HEART_RATE:
            self._check_heart_rate()
        elif mode is ControlMode.APP and not self._settings.has_bridge:
            raise InputError("bridge_off")

    def check_workout(self, workout: Workout, *, steer: bool) -> None:
        """Raise unless the rider's settings allow the workout."""
        if steer and self._settings.has_trainer and workout.needs_hr_max:
            self._check_heart_rate()

    def set_mode(self, mode: ControlMode) -> None:
        """Switch to a mode. `workout` takes the last one up, or rides it again."""
        if mode is self.mode:
            return
        self.check_mode(mode)
        if mode is ControlMode.OFF:
            self.stop()
        elif mode is ControlMode.WORKOUT and self.waiting:
            self._ride(self.waiting, steer=self.steers_workout)
        elif mode is ControlMode.WORKOUT and self._last_workout:
            self.start_workout(self._last_workout, steer=self.steers_workout)
        else:
            self._end_workout(completed=False)
            self.mode, self.stop_reason = mode, None
        if mode is ControlMode.APP:
            self._ease_into_app()

    def hear_app(self, wish: AppWish | None) -> None:
        """Take an app's newest wish, or None if it has gone. Only `app` obeys it."""
        if wish is None and self.app.wish and self.mode is ControlMode.APP:
            self.stop(StopReason.APP_LEFT)
            self.app.cut_off = True
        self.app.hear(wish)
        # Back in the middle of an interval, it would surprise a rider who spins free.
        if self.app.cut_off and wish and (wish.watts or wish.slope):
            self.app.cut_off = False
            if self.mode is ControlMode.APP:
                self._ease_into_app()

    def resume_ride(self) -> None:
        """Note that the ride goes on after a restart, which has dropped any app."""
        self.app.cut_off = True

    def start_workout(self, workout: Workout, *, steer: bool = True) -> None:
        """Ride a workout. Without steering, or a trainer, it only shows targets."""
        self.check_workout(workout, steer=steer)
        self._end_workout(completed=False)
        run = self._prepare(workout)
        self._events.extend(
            news.warning(run, each)
            for each in run.cautions
            if each is not Caution.POWER_CAP or (steer and self._settings.has_trainer)
        )
        self._ride(run, steer=steer)

    def keep_waiting(self, bookmark: Bookmark) -> None:
        """Have a workout from before a restart wait at its position."""
        self.waiting = self._prepare(bookmark.workout)
        self.waiting.seek(bookmark.position)
        self.steers_workout = bookmark.steering

    def set_free_load(self, watts: float) -> None:
        """Change the load of a free-ride step."""
        self.free_load.set(self._running(), watts)

    def pause_workout(self, *, paused: bool) -> None:
        """Hold the workout and release the trainer, or go on."""
        if self.waiting and not paused:
            self.set_mode(ControlMode.WORKOUT)
        self._running().paused = paused
        if paused:
            self._release()

    def skip_step(self) -> None:
        """Go to the next step."""
        run = self._running()
        run.skip()
        self._announce_step(run)

    def back_a_step(self) -> None:
        """Start the step again, or the one before."""
        run = self._running()
        run.back()
        self._announce_step(run)

    def extend_step(self) -> None:
        """Make the step a minute longer."""
        self._running().extend(_EXTENSION)

    def skip_to_last_step(self) -> None:
        """Go to the cool-down, because the workout has done its job."""
        run = self._running()
        if run.position < (last := run.workout.edges[-2]):
            run.seek(last)
            self._announce_step(run)

    def stop(
        self, reason: StopReason | None = None, *, completed: bool = False
    ) -> None:
        """Turn control off, which releases the trainer. A workout waits."""
        if reason is StopReason.SET_BY_HAND and self.in_free_step:
            self.free_load.set(self._running(), None)  # that is what the step is for
            self._release()
            return
        if reason and self.mode is not ControlMode.OFF:
            self.stop_reason = reason
            self.app.yielded = reason is not StopReason.APP_LEFT
            self._events.append(Event(EventType.CONTROL_LOST, {"reason": reason.value}))
        self.mode = ControlMode.OFF
        self._release()
        self._end_workout(completed=completed)

    def use_trainer(self, trainer: TrainerRange) -> None:
        """Note what the trainer can do, and give up a mode that it cannot."""
        self.free_load.needed = not trainer.can_release
        self.free_load.on_slope = self.app.on_slope = trainer.takes_slope
        if self.mode is ControlMode.SLOPE and not trainer.takes_slope:
            self.stop(StopReason.TRAINER_REFUSED)

    def end_ride(self) -> None:
        """Turn control off, and keep nothing waiting for the next ride."""
        self.stop()
        self.waiting, self._released = None, False
        self.app.yielded = self.app.cut_off = False
        if self.stop_reason is StopReason.APP_LEFT:  # as it does after every ride
            self.stop_reason = None

    def step(
        self,
        observation: Observation,
        estimator: CardiacEstimator,
        balance: Balance,
        *,
        riding: bool,
    ) -> None:
        """Decide one second. A workout waits while the rider is not riding."""
        if self.run and riding and not self._step_begins:
            self._advance(self.run)
        if self.run and riding and self.run.watches_rider:
            assert observation.signals
            self._watch(self.run, Present.of(observation.signals, balance), estimator)
        self._step_begins = False
        self.app.road.size_up(estimator.estimate)
        if seen := observation.signals:
            self.app.step(seen.power.value, seen.cadence.value, self._settings.profile)
        demand = self.demand if self.controlling and not self._released else None
        self._released = False
        self.decision = self._controller.step(observation, demand, estimator)
        for each in self.decision.interventions:
            details = {
                "reason": each.reason.value,
                "heart_rate": rounded(each.heart_rate),
                "target_power": rounded(each.target),
            }
            self._events.append(Event(EventType.INTERVENTION, details))

    @property
    def app_waits(self) -> bool:
        """Whether the app has asked for something since the last decision."""
        return self.mode is ControlMode.APP and self.app.undecided

    def answer_app(self, observation: Observation, estimator: CardiacEstimator) -> None:
        """Decide the app's wish at once, on the last second's verdicts."""
        if self._released or observation.signals == Signals():  # none so far
            return
        self.app.undecided = False
        self.app.road.size_up(estimator.estimate)
        demand = self.app.demand(self._settings.profile)
        decision = self._controller.preview(observation, demand, estimator)
        self.decision = replace(decision, interventions=())  # the next second tells

    @property
    def demand(self) -> Demand | None:
        """What the rider or the workout asks for now."""
        targets = self._settings.targets
        if run := self.run:
            if self.steers_workout:
                return self.free_load.demand(run, targets.slope)
            return run.demand
        if self.mode is ControlMode.APP:
            return self.app.demand(self._settings.profile)
        if self.mode is ControlMode.SLOPE:
            return Demand(slope=targets.slope)
        if self.mode is ControlMode.POWER:
            return Demand(watts=targets.power)
        if self.mode is not ControlMode.HEART_RATE:
            return None
        if targets.zone is None:
            return Demand(heart_rate=targets.heart_rate)
        band = self._settings.profile.heart_rate_zones.band(targets.zone)
        return Demand(heart_rate=sum(band) / 2, zone_band=band)

    def _ease_into_app(self) -> None:
        self.app.take_over(self.load, self.decision.slope, self._settings.profile)

    def _prepare(self, workout: Workout) -> WorkoutRun:
        run = WorkoutRun(workout, self._settings.profile)
        run.bias, self._last_workout = self._settings.targets.bias, workout
        return run

    def _ride(self, run: WorkoutRun, *, steer: bool) -> None:
        resumed = run is self.waiting
        self.steers_workout = steer and self._settings.has_trainer
        if not self.steers_workout:
            self._release()
        self.mode, self.stop_reason = ControlMode.WORKOUT, None
        self.run, self.waiting, run.paused = run, None, False
        self._events.append(news.started(run, resumed=resumed))
        self._announce_step(run)

    def _check_heart_rate(self) -> None:
        if self._settings.profile.hr_max is None:
            raise InputError("hr_max_needed")
        if not self._settings.has_heart_rate:
            raise InputError("no_heart_rate_source")

    def _running(self) -> WorkoutRun:
        if self.run is None:
            raise InputError("no_workout_running")
        return self.run

    def _release(self) -> None:
        # The controller must see the release even if control is back within a second,
        # or it would return to the old load without a ramp.
        self._released = self._released or self.decision.target is not None
        self.decision = _OFF

    def _advance(self, run: WorkoutRun) -> None:
        index, cues = run.index, run.advance()
        if run.index != index:
            self._announce_step(run)
        for text in cues:
            self._events.append(news.cue(run, text))
        if run.finished:
            self.stop(completed=True)

    def _watch(
        self, run: WorkoutRun, present: Present, heart: CardiacEstimator
    ) -> None:
        index = run.index
        run.watch(present, Response.of(heart.estimate))
        if run.index != index or run.finished:
            self._announce_step(run)

    def _announce_step(self, run: WorkoutRun) -> None:
        if run.finished:
            self.stop(completed=True)
            return
        self._step_begins = True
        self._events.append(news.step(run))

    def _end_workout(self, *, completed: bool) -> None:
        if self.run:
            self._events.append(news.ended(self.run, completed=completed))
            self.run, self.waiting = None, None if completed else self.run
