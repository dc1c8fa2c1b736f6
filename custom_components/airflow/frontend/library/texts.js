// The English words of the workout library. See ../strings.js.

export const LIBRARY_TEXTS = {
  choose_workout: "Choose a workout",
  choose_workout_hint: "You see what it will do to you before it starts.",
  all_workouts: "All workouts",
  search: "Search",
  nothing_found: "No workout has those words.",
  more_found: "Search to see {count} more.",
  new_workout: "Type one",
  upload_workout: "Upload",
  workout_name: "Name of the workout",
  workout_text: "Steps",
  typing_help:
    "Each step is a line: a dash, a time, and a target such as 75%, 220w, Z2, Z2 HR or freeride. 4x repeats the steps below it, up to an empty line. A step may end early: until W' < 30% or until HR < 120.",
  edit: "Edit",
  rename: "Rename",
  delete_workout: "Delete this workout",
  delete_workout_question: "Delete it for all riders?",
  length: "Length",
  too_hard: "This would empty you at {time}",
  too_hard_at_all: "Even at half its intensity.",
  scale_to: "Scale to {percent} %",
  start: "Start",
  start_hint: "Airflow takes the trainer",
  start_without_trainer: "No trainer to steer: follow the targets",
  guide_hint: "Leaves the trainer alone",
  caution_cp_is_guess:
    "These watts rest on a guessed CP of {cp}. Enter yours in the rider's settings, or change the intensity as you ride.",
  caution_power_cap:
    "Some targets are above your power cap of {cap}, and stop there. You can raise it in the rider's settings.",
  caution_no_slope:
    "Your trainer takes no slope now. Set the load of each effort yourself, from the step before it on, or take the ramp test.",
  caution_forecast_guard:
    "Your heart-rate guard is set to Cut early, which spoils all-out efforts. Choose Warn early in the rider's settings first.",

  about_calibration:
    "Moderate steps up and down, from which Airflow learns how your heart answers load. Wear your strap.",
  about_zone_2:
    "An easy endurance ride. After the warm-up Airflow sets the watts that keep your heart rate in zone 2.",
  about_threshold_finder:
    "Estimates your two thresholds from the rhythm of your heart. Experimental. It needs a strap that sends each beat.",
  about_sweet_spot: "Three times 10 minutes a little under your CP: firm, but not painful.",
  about_over_unders: "Three blocks that swing just under and over your CP. Hard.",
  about_vo2max: "Five times 3 minutes well over your CP, with as long to recover. Very hard.",
  about_thirty_thirty: "Three sets of 30 seconds hard and 30 seconds easy, eight times each.",
  about_heart_sprints: "Steady riding with six short sprints, by heart rate. It needs no CP.",
  about_heart_intervals: "Four times 4 minutes hard, by heart rate. It needs no CP.",
  about_drain_and_refill:
    "Five times, ride hard until 30 % of your reserve (W') is left, and easy until 80 % is back.",
  about_surge_and_settle:
    "Eight times, surge until half of your reserve (W') is left, and ride easy until your heart rate is under 120.",
  about_cp_test:
    "The best way to find your CP and W'. Ride 3 and then 12 minutes as hard as you can hold, on a slope. You can ride its two parts on different days.",
  about_cp_test_short:
    "Half of the CP test: 3 minutes as hard as you can hold, on a slope. Ride the other half within two weeks.",
  about_cp_test_long:
    "Half of the CP test: 12 minutes as hard as you can hold, on a slope. Ride the other half within two weeks.",
  about_ramp_test:
    "The load climbs until you cannot turn it, so it usually ends early. Quick, and needs no pacing, but it reads low and cannot measure W'. The CP test is the better one.",

  planned_today: "Planned for today",
  planned_done: "Ridden today",
  planned_ride_it: "Start workout",
  planned_start: "Start workout {name}",
  planned_refused: "Today's “{name}” cannot be ridden",
};
