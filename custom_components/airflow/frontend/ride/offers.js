// Results that the rider may adopt.
import { h } from "../common/dom.js";
import { entityText, number, quantity, range } from "../common/format.js";
import { notice } from "../common/widgets.js";
import { isTest } from "../common/workouts.js";
import { t } from "../strings.js";
import { invitation, testReport } from "./tests.js";

/** @import { Now, Threshold } from "../types.js" */
/** @import { Child } from "../common/dom.js" */
/** @import { LiveCard } from "../common/live-card.js" */
/** @import { RidingCard } from "./riding-card.js" */

/**
 * Return those of the ride card. The W' card has the breakthrough.
 * @type {(card: RidingCard, now: Now) => Child[]}
 */
export const offers = (card, now) => [testReport(card, now), thresholds(card, now)];

/** @type {(card: RidingCard, now: Now) => Child[]} */
export const allOffers = (card, now) => [
  ...offers(card, now),
  breakthrough(card, now),
  invitation(card, now),
];

/** @type {(card: LiveCard, now: Now) => Child} */
export function breakthrough(
  card,
  {
    can_adopt_estimate: better,
    estimated_cp: estimate,
    estimated_cp_range: likely,
    profile,
    workout,
    ride,
    ended,
  },
) {
  // A test is about to give a better answer.
  if (!better || isTest(workout)) return null;
  const [found, cp] = [estimate, profile.cp].map((watts) => quantity(card.hass, watts, "W"));
  const name = entityText(card.hass, "button.adopt_estimate.name");
  return notice(
    "good",
    "mdi:trophy",
    t(ride || ended?.estimated_cp ? "breakthrough" : "breakthrough_earlier"),
    t("breakthrough_detail", { found, cp, range: range(card.hass, likely) }),
    card.adoptButton(
      "adopt_estimate",
      t("adopted_cp", { cp: found }),
      { "aria-label": name },
      t("adopt"),
    ),
  );
}

/**
 * @param {LiveCard} card
 * @param {Now} now
 */
function thresholds(card, { thresholds: found, workout }) {
  // Once adopted they are in the zones, and the room is better spent on the ride.
  if (!found || (found.adopted && workout?.built_in !== "threshold_finder")) return null;
  const { hass } = card;
  /** @type {(name: "first" | "second", threshold: Threshold | null) => string} */
  const describe = (name, threshold) =>
    t(`threshold_${name}`, {
      value: threshold
        ? `${number(hass, threshold.power)} ± ${quantity(hass, threshold.margin, "W")}, ${quantity(hass, threshold.heart_rate, "bpm")}`
        : t("not_reached"),
    });
  const path = "sensor.first_threshold.state_attributes.quality";
  const quality = `${entityText(hass, `${path}.name`)}: ${entityText(hass, `${path}.state.${found.quality}`)}`;
  const lines = [describe("first", found.first), describe("second", found.second), quality];
  if (found.displaces_cp && !found.adopted) lines.push(t("displaces_cp"));
  return notice(
    "good",
    "mdi:stairs-up",
    t("thresholds_found"),
    h(
      "span.lines",
      {},
      lines.map((text) => h("span", {}, text)),
    ),
    !found.adopted && card.adoptButton("adopt_thresholds", t("adopted_thresholds")),
  );
}
