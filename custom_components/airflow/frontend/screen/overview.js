// The screen while riding: a line of status, the tiles, what is urgent, and a chart.
import { h } from "../common/dom.js";
import { clock, quantity } from "../common/format.js";
import { findRiders } from "../common/riders.js";
import { liveTrace } from "../common/trace.js";
import { adminLink, button, emptyState, icon, notice } from "../common/widgets.js";
import { stepName, workoutName } from "../common/workouts.js";
import { plannedIdle, plannedOffer } from "../library/planned.js";
import { allOffers } from "../ride/offers.js";
import { doubted, missingSources } from "../ride/sources.js";
import { describeControl, idleWords, rideState, seesPedals } from "../ride/status.js";
import { countdown, runningProfile, waiting } from "../ride/workout.js";
import { t } from "../strings.js";
import { tiles } from "./tiles.js";

/** @import { Now } from "../types.js" */
/** @import { Child } from "../common/dom.js" */
/** @import { ScreenCard } from "./card.js" */

const MOST_NOTICES = 2;
const LONG_CUE = 90; // characters

/**
 * Name the step's time, which would pass for the ride's beside the other figures.
 * @param {NonNullable<Now["workout"]>} workout
 */
const stepClock = (workout) =>
  workout.to_failure ? countdown(workout) : t("time_left", { time: countdown(workout) });

/**
 * While a panel has the tiles' place, their main figures move here.
 * @type {(card: ScreenCard, now: Now, options: {withFigures: boolean}) => Child}
 */
export function statusLine(card, now, { withFigures }) {
  const { hass, config } = card;
  const { workout, ride, equipment } = now;
  const control = describeControl(hass, now);
  const rider = config.title ?? (findRiders(hass).length > 1 && card.rider.name);
  const figures = [
    quantity(hass, now.power, "W"),
    now.heart_rate !== null && quantity(hass, now.heart_rate, "bpm"),
    workout && stepClock(workout),
  ];
  const detail = withFigures && ride ? figures : [workout && workoutName(hass, workout)];
  const hasFans = !config.hide_fans && equipment.fans.length > 0;
  return h(
    "div.status",
    {},
    h(
      "p.doing",
      { class: control.tone },
      icon(control.icon),
      h("strong.clipped", {}, [rider, control.title].filter(Boolean).join(" · ")),
    ),
    h("p.detail.clipped", {}, detail.filter(Boolean).join(" · ")),
    h(
      "p.so-far",
      {},
      hasFans && icon(now.fan_speed ? "mdi:fan" : "mdi:fan-off"),
      hasFans && h("span.fan-speed", { title: t("fan") }, quantity(hass, now.fan_speed, "%")),
      now.state !== "idle" && h("span.clipped", {}, rideState(hass, now)),
    ),
  );
}

/**
 * Return all that the rider should know, the most urgent first.
 * @type {(card: ScreenCard, now: Now) => Child[]}
 */
export function notices(card, now) {
  const { tone, icon: iconName, title, detail } = describeControl(card.hass, now);
  const claim = now.state === "unclaimed" && card.rideButton(now);
  return [
    tone !== "info" && notice(tone, iconName, title, detail, claim),
    waiting(card, now),
    ...doubted(card, now),
    runsOut(now),
    missingSources(card, now),
  ].filter(Boolean);
}

/** @param {Now} now */
function runsOut({ workout, plan }) {
  if (!workout || !plan || plan.fails_at === null) return null;
  const time = clock(Math.max(plan.fails_at - workout.position, 0));
  return notice("warning", "mdi:battery-alert", t("runs_out", { time }), t("runs_out_hint"));
}

/** @type {(card: ScreenCard, now: Now) => Child} */
export function overview(card, now) {
  const { workout, ride } = now;
  const urgent = notices(card, now);
  const cue = workout && workout.cue !== stepName(card.hass, workout) ? workout.cue : null;
  const today = !ride && now.state !== "unclaimed" && plannedIdle(card, now);
  const hidden = urgent.length - MOST_NOTICES;
  return h(
    "div.main.overview",
    {},
    tiles(card.hass, now),
    h(
      "div.messages",
      {},
      cue && h("p.cue", { role: "status", class: cue.length > LONG_CUE && "long" }, cue),
      urgent.slice(0, MOST_NOTICES),
      hidden > 0 &&
        button(null, `+${hidden}`, () => card.showMore(true), {
          class: "others",
          "aria-label": t("more_notices", { count: hidden }),
        }),
      !urgent.length &&
        !cue &&
        ((!today && plannedOffer(card, now)) || allOffers(card, now).find(Boolean)),
    ),
    h(
      "div.picture",
      {},
      workout ? runningProfile(now) : ride ? trace(card, now) : today || idle(card, now),
    ),
  );
}

/** @type {(card: ScreenCard, now: Now) => Child} */
const trace = ({ hass, live }, now) =>
  liveTrace(hass, live, now, { withHeartRate: now.control.mode === "heart_rate" });

/** @type {(card: ScreenCard, now: Now) => Child} */
function idle(card, now) {
  if (now.state === "unclaimed") return null;
  const add = !seesPedals(now) && adminLink(card.hass, "/config/integrations", t("add_device"));
  return emptyState(...idleWords(now), h("div.row.starts", {}, add, card.rideButton(now)));
}
