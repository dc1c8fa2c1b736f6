"""One rider: timestamped readings in; snapshots, events and targets out.

The trainer and the fans act at once on the values that hold. The ride's record waits
until each second's work is known, which a late reading can delay.
"""

from collections.abc import Mapping
from dataclasses import replace
import math

from .activity import (
    PAUSE_SECONDS,
    START_SECONDS,
    LeadIn,
    RideState,
)
from .app_control import AppWish
from .cardiac import CardiacEstimate, CardiacEstimator
from .control import Observation
from .cooling import LOOK_AHEAD_SECONDS
from .cooling.climate import Climate
from .events import Event, EventType
from .frozen import read_only
from .gauges import heart_rate_gauge, power_gauge
from .guided import GuidedTests
from .insights import Insights
from .memory import Memory
from .physiology import RestReading, RestWatcher
from .profile import Profile
from .readings import Metric, Reading
from .recording import Recording
from .ride import Second
from .settings import Settings
from .signals import (
    LEAST_POWER,
    Context,
    Inputs,
    Signals,
    Verdict,
    is_pedalling,
    was_active,
)
from .snapshot import RideStatus, Snapshot, Update, WorkoutStatus
from .steering import ControlMode, Steering, StopReason, TrainerRange
from .threshold_watch import ThresholdWatch
from .workout import Bookmark, Workout

_EFFORT = (Metric.POWER, Metric.HEART_RATE, Metric.CADENCE)
_EARLY = 1e-3  # s by which a timer may come early
# Sitting still this soon after a ride shows the ride, not the day's readiness.
_AFTERGLOW_SECONDS = 3 * 3600
_BEHIND_SECONDS = 5
_NOTHING = Second()


@read_only(kw_only=True)
class Surroundings:
    """What the engine cannot know by itself."""

    trainer: TrainerRange | None = None  # None while it takes no targets
    fan_percent: float | None = None  # what the fans really do
    may_start: bool = True  # False if the effort could be another rider's


_ALONE = Surroundings()


class Engine:
    """Call `feed` for each reading, and `tick` at `next_tick` and after a command."""

    def __init__(self, settings: Settings, memory: Memory | None = None) -> None:
        """Start asleep, with control off."""
        self._events: list[Event] = []
        self._seconds: list[tuple[int, Second]] = []
        self.settings = settings
        self.inputs = Inputs()
        self.steering = Steering(settings, self._events)
        self.climate = Climate(settings, self.inputs)
        self.recording: Recording | None = None
        self.next_tick: float | None = None  # None while there is nothing to do
        self._thresholds = ThresholdWatch(self.steering, self._events)
        self._tests = GuidedTests(self.steering, self._events)
        self._power = power_gauge(settings.profile)
        self._heart_rate = heart_rate_gauge(settings.profile)
        self._rest_watcher = RestWatcher(settings.profile)
        self._rest: RestReading | None = None
        self._lead_in = LeadIn()
        self._quiet_power: int | None = None
        self._aligned_at = self._rested_from = -math.inf
        self._usual: CardiacEstimate
        self.remember(memory or Memory())
        self._insights = Insights(settings.profile, self._usual)

    def remember(self, memory: Memory) -> None:
        """Replace what is known from earlier rides."""
        self.memory = memory
        if self.recording is None:
            self._usual = CardiacEstimator(
                memory.cardiac, self.settings.profile
            ).estimate

    def configure(self, settings: Settings, now: float) -> None:
        """Go on with other settings."""
        before, self.settings = self.settings, settings
        self.steering.configure(settings)
        self.climate.configure(settings)
        if settings.profile != before.profile:
            self._set_profile(settings.profile)
        if (
            not self.recording
            and settings.fans.manual_speed != before.fans.manual_speed
        ):
            self.climate.fans.try_manual_speed()
            self._wake(now)

    def feed(self, time: float, reading: Reading, rank: int = 0) -> None:
        """Take a reading from the source of that rank; rank 0 is the preferred one."""
        if reading.metric in _EFFORT and reading.value:
            self._wake(time)
            if reading.metric is Metric.POWER and reading.value >= LEAST_POWER:
                self._align(time)
        self.inputs.feed(time, reading, rank)

    def start_ride(self, now: float) -> None:
        """Start a ride, unless one is under way."""
        if self.recording:
            return
        self._wake(now)
        self._begin()
        self._events.append(Event(EventType.STARTED))
        for second in self._lead_in.take():
            self._record(second)

    def end_ride(self) -> None:
        """End the ride, if there is one. The next starts only after a stop."""
        if (recording := self.recording) is None:
            return
        self.steering.end_ride()
        self._review_tests()
        self.recording = None
        self._rested_from = (self.next_tick or 0.0) + _AFTERGLOW_SECONDS
        self._lead_in.stop_needed = max(PAUSE_SECONDS - recording.idle_seconds, 0)
        self.climate.fans.start_cool_down()
        self._events.append(Event(EventType.ENDED, recording.summary()))
        self.remember(
            replace(
                self.memory,
                cardiac=recording.cardiac.model(),
                estimate=recording.estimate or self.memory.estimate,
            )
        )

    @property
    def controlling(self) -> bool:
        """Whether the trainer is Airflow's."""
        return self.steering.controlling

    def check_mode(self, mode: ControlMode) -> None:
        """Raise unless the rider's settings allow the mode."""
        self.steering.check_mode(mode)

    def set_mode(self, mode: ControlMode) -> None:
        """Switch to a control mode."""
        self.steering.set_mode(mode)

    @property
    def open_to_app(self) -> bool:
        """Whether the trainer is free for an app to take."""
        return self.steering.open_to_app

    def hear_app(self, wish: AppWish | None) -> None:
        """Take an app's newest wish, or None if it has gone."""
        self.steering.hear_app(wish)

    def live(self, metric: Metric, now: float) -> float | None:
        """Return what a metric's source says now, unless it is stuck."""
        inputs = self.inputs
        if metric is Metric.POWER and inputs.signals.power.verdict is Verdict.DOUBTFUL:
            return None
        value = inputs.current(metric, now)
        if metric is Metric.SPEED:
            believed = inputs.speed.value if self.next_tick else None
            return believed if believed is None or value is None else value
        return value

    def check_workout(self, workout: Workout, *, steer: bool = True) -> None:
        """Raise unless the rider's settings allow the workout."""
        self.steering.check_workout(workout, steer=steer)

    def start_workout(self, workout: Workout, *, steer: bool = True) -> None:
        """Ride a workout. Without steering, or a trainer, it only shows targets."""
        self.steering.start_workout(workout, steer=steer)

    def pause_workout(self, *, paused: bool) -> None:
        """Hold the workout and release the trainer, or go on, also after a stop."""
        self.steering.pause_workout(paused=paused)

    def skip_step(self) -> None:
        """Go to the workout's next step."""
        self.steering.skip_step()

    def back_a_step(self) -> None:
        """Start the workout's step again, or the one before if it has just begun."""
        self.steering.back_a_step()

    def extend_step(self) -> None:
        """Make the workout's step a minute longer."""
        self.steering.extend_step()

    def set_free_load(self, watts: float) -> None:
        """Change the load of a free-ride step, on a trainer that cannot be let go."""
        self.steering.set_free_load(watts)

    def stop_control(self, reason: StopReason | None = None) -> None:
        """Release the trainer. A reason says that the rider did not ask for it."""
        self.steering.stop(reason)

    def is_in_use(self, metric: Metric, rank: int, now: float) -> bool:
        """Say whether the source of that rank supplies its metric now."""
        channel = self.inputs.channels[metric]
        return channel.rank == rank and channel.current(now) is not None

    def forget_sources(self, now: float) -> None:
        """Drop all sources, because they have been replaced."""
        self.inputs.forget(now)

    def replay(
        self,
        seconds: Mapping[int, Second],
        elapsed: int,
        profiles: Mapping[int, Profile] | None = None,
        bookmark: Bookmark | None = None,
    ) -> None:
        """Take up a recorded ride, silently. Seconds that are left out were rest.

        `profiles` holds the rider's profile from each second at which it changed.
        The ride's workout waits at its `bookmark`.
        """
        recording = self._begin()
        last = max(seconds, default=-1) + 1
        for at in range(min(elapsed, last + int(self.settings.ride_timeout))):
            if profiles and at in profiles:
                recording.set_profile(profiles[at])
            second = seconds.get(at, _NOTHING)
            recording.step(second, active=was_active(second, self.settings.profile))
            self.climate.ride(
                0.0,
                second.power,
                second.heart_rate,
                blown=None,
                upcoming_power=None,
                paused=recording.paused,
            )
        recording.set_profile(self.settings.profile)
        self.steering.resume_ride()
        if bookmark:
            self.steering.keep_waiting(bookmark)

    def tick(self, now: float, surroundings: Surroundings = _ALONE) -> Update:
        """Run all seconds that have passed, and return what has happened since."""
        if self.recording:
            self._wake(now)
            self._end_if_left()  # a replayed ride may be long over
        while self.next_tick is not None and self.next_tick <= now + _EARLY:
            end, self.next_tick = self.next_tick, self.next_tick + 1
            self._run_second(end, now, surroundings)
        if self.recording and self.steering.app_waits:
            seen = self._observe(self.recording, self.inputs.signals, surroundings)
            self.steering.answer_app(seen, self.recording.cardiac)
        self._review_tests()
        update = Update(
            self.snapshot(now),
            tuple(self._events),
            tuple(self._seconds),
            self._quiet_power,
        )
        self._quiet_power = None
        self._events.clear()
        self._seconds.clear()
        return update

    def _wake(self, time: float) -> None:
        if self.next_tick is None:
            self.next_tick = time + 1
            self.inputs.start_afresh(time)
            self._rest_watcher, self._rest = RestWatcher(self.settings.profile), None

    def _align(self, time: float) -> None:
        """Count seconds from the first effort, so that 1 Hz readings fill one each."""
        was_pedalling = (self.inputs.current(Metric.POWER, time) or 0) >= LEAST_POWER
        if self.recording or was_pedalling or time - self._aligned_at < START_SECONDS:
            return
        self._aligned_at, self.next_tick = time, time + 1
        self.inputs.drop_open_seconds()
        self._lead_in.take()

    def _begin(self) -> Recording:
        profile = self.settings.profile
        self.recording = Recording(profile, self.settings.method, self.memory.cardiac)
        self._power, self._heart_rate = power_gauge(profile), heart_rate_gauge(profile)
        self.climate.start_ride()
        return self.recording

    def _set_profile(self, profile: Profile) -> None:
        self._power.follower.zones = profile.power_zones
        self._heart_rate.follower.zones = profile.heart_rate_zones
        self._rest_watcher.profile = profile
        if self.recording:
            self.recording.set_profile(profile)

    def _run_second(self, end: float, now: float, surroundings: Surroundings) -> None:
        live = self.inputs.close_second(end, self._context())
        if self.inputs.power_is_undecidable and not self.settings.trust_quiet_sources:
            self._quiet_power = self.inputs.channels[Metric.POWER].rank
        for second in self.inputs.finished_seconds(now):
            if end >= self._rested_from:
                self._rest = self._rest_watcher.step(second)
            if self.recording:
                self._record(second)
            else:
                self._wait(second, end, may_start=surroundings.may_start)
        if self.recording:
            self._act(self.recording, live, end, surroundings)
            self._end_if_left()
            return
        self.climate.rest(end, blown=surroundings.fan_percent)
        measuring = any(self.inputs.current(metric, end) for metric in _EFFORT)
        if not (measuring or self._lead_in.seconds or self.climate.fans.cooling_down):
            self.next_tick, self._lead_in.stop_needed = None, 0
            self.inputs.drop_open_seconds()

    def _context(self) -> Context:
        settings, demand = self.settings, self.steering.demand
        return Context(
            settings.profile,
            self.recording.cardiac.estimate if self.recording else self._usual,
            self.steering.load,
            demand.watts if demand else None,
            demand.cadence if demand else None,
            settings.has_pedal_source,
            settings.trust_quiet_sources,
        )

    def _end_if_left(self) -> None:
        if self.recording and self.recording.idle_seconds >= self.settings.ride_timeout:
            self.end_ride()

    def _wait(self, second: Second, time: float, *, may_start: bool) -> None:
        # A raised pulse starts a ride only for a rider with nothing on the pedals.
        by_heart = not self.settings.has_pedal_source and bool(second.active)
        self._lead_in.step(second, effort=is_pedalling(second) or by_heart)
        if self._lead_in.is_a_ride and may_start and self.settings.auto_start:
            self.start_ride(time)

    def _record(self, second: Second) -> None:
        assert self.recording
        if not second.active and self.steering.runs_by_the_clock:
            second = replace(second, active=True)
        self._seconds.append((self.recording.elapsed, second))
        self._events += self.recording.step(second, active=bool(second.active))
        if self.recording.physiology:
            self._thresholds.step(second, self.recording.physiology)

    def _observe(
        self, recording: Recording, live: Signals, around: Surroundings
    ) -> Observation:
        trainer, settings = around.trainer, self.settings
        if trainer:
            self.steering.use_trainer(trainer)
        own_meter = self.inputs.channels[Metric.POWER].rank == 0
        return Observation(
            signals=live,
            estimator_behind=self.inputs.backlog > _BEHIND_SECONDS,
            w_prime_balance=recording.balance.joules,
            trainer_ready=trainer is not None,
            trainer_min=trainer.minimum if trainer else None,
            trainer_max=trainer.maximum if trainer else None,
            power_matching=settings.power_matching and own_meter,
        )

    def _act(
        self, recording: Recording, live: Signals, time: float, around: Surroundings
    ) -> None:
        self._power.step(live.power.value, self._events)
        self._heart_rate.step(live.heart_rate.value, self._events)
        observation = self._observe(recording, live, around)
        self._tests.step(live)
        self.steering.step(
            observation,
            recording.cardiac,
            recording.balance,
            riding=not recording.paused,
        )
        upcoming = self.steering.upcoming_power(LOOK_AHEAD_SECONDS)
        self.climate.ride(
            time,
            live.effort,
            live.heart_rate.value,
            blown=around.fan_percent,
            upcoming_power=None if recording.paused else upcoming,
            paused=recording.paused,
            stopped_for=live.stopped_for,
        )

    def _review_tests(self) -> None:
        self._tests.review()
        if found := self._thresholds.review():
            self.memory = replace(self.memory, thresholds=found)

    @property
    def awaiting_stop(self) -> bool:
        """Whether the rider pedals on after ending a ride."""
        return self.recording is None and self._lead_in.stop_needed > 0

    @property
    def state(self) -> RideState:
        """Where the ride is."""
        if self.recording:
            return RideState.PAUSED if self.recording.paused else RideState.RIDING
        if self._lead_in.is_a_ride:
            return RideState.UNCLAIMED
        cooling_down = self.climate.fans.cooling_down
        return RideState.COOLING_DOWN if cooling_down else RideState.IDLE

    def snapshot(self, now: float) -> Snapshot:
        """Describe the rider, without letting time pass."""
        profile = self.settings.profile
        recording, steering = self.recording, self.steering
        power, cadence = self.live(Metric.POWER, now), self.live(Metric.CADENCE, now)
        balance = recording.balance.joules if recording else profile.w_prime
        cardiac = recording.cardiac.estimate if recording else self._usual
        self._insights = shown = self._insights.renewed(profile, cardiac)
        demand = steering.demand
        return Snapshot(
            state=self.state,
            ride=RideStatus.of(recording, self._power, self._heart_rate, self._usual)
            if recording
            else None,
            # A trainer that is plugged in reports zeros all day.
            power=power if recording else power or None,
            heart_rate=self.live(Metric.HEART_RATE, now),
            cadence=cadence if recording else cadence or None,
            w_prime_balance=balance,
            w_prime_percent=100 * balance / profile.w_prime,
            estimate=recording.estimate if recording else self.memory.estimate,
            cardiac=shown.cardiac,
            control_mode=steering.mode,
            decision=steering.decision,
            stop_reason=steering.stop_reason,
            asked_power=demand.watts if demand else None,
            asked_heart_rate=demand.heart_rate if demand else None,
            workout=WorkoutStatus.of(steering),
            fan_speed=self.climate.fans.speed,
            cooling=self.climate.cooling,
            thresholds=self.memory.thresholds,
            vo2max=shown.vo2max,
            rest=self._rest,
            waiting_workout=WorkoutStatus.of(steering, waiting=True),
            effort_power=self._tests.mean_power,
            app_wish=steering.app.wish,
            doubts=self.inputs.doubts,
            speed=self.inputs.speed.value if recording else None,
        )
