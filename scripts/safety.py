"""Breaks each safety rule in a copy of the code, and expects its test to fail."""

from dataclasses import dataclass
from pathlib import Path
import shutil
import subprocess
import sys
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
TRAINER = "tests/rider/test_trainer.py::test_"
FANS = "tests/rider/test_fans.py::test_"
WATTS = "tests/core/control/test_chosen_watts.py::test_"
LOAD = "tests/core/control/test_chosen_load.py::test_"
SILENCE = "tests/core/signals/test_silence.py::test_"
APP = "tests/bridge/test_safety.py::test_"
ENGINE = "tests/core/test_engine.py::test_"


@dataclass(frozen=True)
class Break:
    """A rule, the edit that breaks it, and the test that must notice."""

    rule: str
    file: str
    right: str
    wrong: str
    test: str


BREAKS = (
    Break(
        "1. Takes the trainer only when asked",
        "core/steering.py",
        "        self.mode = ControlMode.OFF\n        self.decision",
        "        self.mode = ControlMode.POWER\n        self.decision",
        TRAINER + "the_trainer_is_untouched_until_asked",
    ),
    Break(
        "1. Yields to someone else",
        "rider/outputs/number_trainer.py",
        "if self._echo.is_foreign(event.context, old, new, tolerance):",
        "if False:",
        TRAINER + "it_yields_to_someone_else_and_says_so",
    ),
    Break(
        "2. Power cap",
        "core/profile.py",
        "self.max_power or 2 * self.cp",
        "9 * self.cp",
        TRAINER + "load_rises_by_steps_to_the_cap_and_falls_at_once",
    ),
    Break(
        "2. Trainer's range",
        "core/engine.py",
        "trainer.maximum if trainer else None",
        "None",
        TRAINER + "a_trainer_in_kilowatts_with_coarse_steps",
    ),
    Break(
        "2. Limit on rises",
        "core/control/supervisor.py",
        "min(load, highest)",
        "load",
        TRAINER + "load_rises_by_steps_to_the_cap_and_falls_at_once",
    ),
    Break(
        "2. Heart-rate ceilings",
        "core/control/ceilings.py",
        "maximum = profile.hr_max",
        "maximum = None",
        TRAINER + "a_heart_rate_over_the_maximum_takes_the_load_off",
    ),
    Break(
        "2. A rate that stays over the maximum cuts watts",
        "core/control/guard.py",
        "_OVER_SECONDS = 10",
        "_OVER_SECONDS = math.inf",
        WATTS + "a_rate_that_stays_over_the_maximum_is_warned_of_and_then_cut",
    ),
    Break(
        "3. A false pulse never raises the load",
        "core/control/leash.py",
        "_WITH_BEATS, _OPTICAL = ",
        "_WITH_BEATS, _OPTICAL = 9, 9  # ",
        LOAD + "an_optical_sensor_has_less_authority_than_a_strap",
    ),
    Break(
        "3. An easy target never asks for far more than CP",
        "core/control/leash.py",
        "_EASY_TARGET, _OVER_CP = ",
        "_EASY_TARGET, _OVER_CP = 0, 9  # ",
        LOAD + "a_sensor_that_sinks_on_the_way_to_zone_2_gets_little_more_than_cp",
    ),
    Break(
        "3. A dead sensor is no effort",
        "core/signals/silence.py",
        "self.gone = True",
        "return Cause.STEADY",
        SILENCE + "a_stall_is_bridged_and_a_longer_silence_is_rest",
    ),
    Break(
        "3. Missing data never raises the load",
        "core/control/supervisor.py",
        "if legs := now.signals.legs:",
        "if legs := None:",
        TRAINER + "missing_data_never_raises_the_load",
    ),
    Break(
        "3. A spike is no effort",
        "core/readings.py",
        "Metric.POWER: (0, 2500)",
        "Metric.POWER: (0, 99999)",
        ENGINE + "a_gap_or_a_false_value_is_rest",
    ),
    Break(
        "3. Frozen power is no effort",
        "core/signals/judge.py",
        "STUCK_SECONDS = 5",
        "STUCK_SECONDS = math.inf",
        ENGINE + "power_that_stands_still_with_the_cranks_is_no_effort",
    ),
    Break(
        "4. Stop releases",
        "rider/commands.py",
        "engine.stop_control()",
        "pass",
        TRAINER + "stop_releases",
    ),
    Break(
        "4. Ride end releases",
        "core/engine.py",
        "self.steering.end_ride()",
        "pass",
        TRAINER + "ride_end_releases",
    ),
    Break(
        "4. Unload releases",
        "rider/coordinator.py",
        "await super().async_shutdown()",
        "return",
        TRAINER + "unload_releases_and_control_stays_off",
    ),
    Break(
        "4. Shutdown releases",
        "rider/__init__.py",
        "HassJob(rider.async_shutdown)",
        "HassJob(lambda: None)",
        TRAINER + "shutdown_releases",
    ),
    Break(
        "4. An exception releases",
        "rider/coordinator.py",
        "self.equipment.stand_down()",
        "return",
        TRAINER + "an_exception_releases",
    ),
    Break(
        "5. A fan never runs for ever",
        "core/fans.py",
        "max(self._cool_down_left - 1, 0.0)",
        "self._cool_down_left",
        FANS + "walking_away_stops_the_fan",
    ),
    Break(
        "5. A person's change wins",
        "rider/outputs/fans.py",
        "self.overridden = True",
        "pass",
        FANS + "a_persons_change_wins_until_handed_back",
    ),
    Break(
        "6. Estimates wait for data",
        "core/insights.py",
        "today if today.known else None",
        "today",
        "tests/rider/test_ride.py::test_the_heart_is_learned_by_listening_and_remembered",
    ),
    Break(
        "1. An app that only listens takes nothing",
        "bridge/control_point.py",
        "app not in self._asked or self.owner",
        "self.owner",
        APP + "control_is_off_after_a_restart_until_an_app_asks",
    ),
    Break(
        "1. An app does not fight for the trainer",
        "core/steering.py",
        " and not self.app.yielded",
        "",
        APP + "it_yields_to_a_person_and_the_app_does_not_fight",
    ),
    Break(
        "2. An app's target passes the supervisor at once",
        "core/steering.py",
        "replace(decision, interventions=())",
        "replace(decision, interventions=(), target=demand.watts)",
        APP + "no_target_passes_the_cap_or_the_range",
    ),
    Break(
        "2. An app's many targets do not hurry a rise",
        "core/control/controller.py",
        "trial = deepcopy(",
        "trial = self or deepcopy(",
        APP + "many_targets_in_a_second_do_not_hurry_a_gentle_rise",
    ),
    Break(
        "2. An app's many steps do not reset the guard",
        "core/control/guard.py",
        "return self._over > 0",
        "return False",
        APP + "a_rate_that_stays_over_the_maximum_takes_the_load_off",
    ),
    Break(
        "2. An app's load comes back gently",
        "core/app_control.py",
        "min(watts, self._most_watts)",
        "watts",
        "tests/bridge/test_control.py::test_"
        "a_held_heart_rate_drops_the_apps_targets_and_hands_back_gently",
    ),
    Break(
        "3. Missing data never raises an app's slope",
        "core/control/slope.py",
        "now.signals.legs is Legs.POWER_LOST or ",
        "",
        APP + "missing_data_never_raises_the_load",
    ),
    Break(
        "3. An app gets no load before anything is measured",
        "core/steering.py",
        " or observation.signals == Signals()",
        "",
        APP + "nothing_is_set_before_anything_is_measured",
    ),
    Break(
        "4. Stop holds against an app",
        "rider/commands.py",
        " and rider.store.controls.apps_allowed",
        "",
        APP + "after_stop_no_app_gets_the_trainer_until_it_is_allowed",
    ),
    Break(
        "4. An app does not start again a ride that was ended",
        "bridge/orders.py",
        "(arrived or rider.data.ride) and ",
        "",
        APP + "the_load_goes_and_stays_off",
    ),
    Break(
        "4. The load goes with the app",
        "bridge/server.py",
        "self.control.leave(connection.conversation)",
        "pass",
        APP + "when_the_app_goes_the_load_goes",
    ),
)


def run_tests(copy: Path, *tests: str) -> int:
    """Return pytest's exit status."""
    # No bytecode, or an edit within the same second could go unseen.
    command = [sys.executable, "-B", "-m", "pytest", "-x", *tests]
    return subprocess.run(
        command, cwd=copy, capture_output=True, check=False
    ).returncode


def is_noticed(copy: Path, fault: Break) -> bool:
    """Apply one break, run its test, and undo the break."""
    path = copy / "custom_components/airflow" / fault.file
    source = path.read_text()
    if source.count(fault.right) != 1:
        sys.exit(f"{fault.file} no longer has exactly one `{fault.right}`")
    path.write_text(source.replace(fault.right, fault.wrong))
    try:
        return run_tests(copy, fault.test) == 1
    finally:
        path.write_text(source)


def main() -> None:
    """Print a row for each break."""
    with TemporaryDirectory() as name:
        copy = Path(name)
        for part in ("custom_components", "firmware", "scripts", "tests"):
            skip = shutil.ignore_patterns("node_modules", "__pycache__")
            shutil.copytree(ROOT / part, copy / part, ignore=skip)
        shutil.copy(ROOT / "pyproject.toml", copy)
        if run_tests(copy, *{fault.test for fault in BREAKS}):
            sys.exit("The tests fail with nothing broken.")
        missed = 0
        for fault in BREAKS:
            noticed = is_noticed(copy, fault)
            missed += not noticed
            print(f"{'caught' if noticed else 'MISSED'}  {fault.rule}", flush=True)
    sys.exit(missed)


if __name__ == "__main__":
    main()
