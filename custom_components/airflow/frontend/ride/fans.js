// Fan speed, what it follows, and how the body is coping.
import { h } from "../common/dom.js";
import { entityText, number, quantity, signed, temperature } from "../common/format.js";
import { button, figure, icon, notice } from "../common/widgets.js";
import { t } from "../strings.js";
import { stepper } from "./controls.js";

/** @import { Now } from "../types.js" */
/** @import { RidingCard } from "./riding-card.js" */

const MODES = ["off", "manual", "power", "heart_rate", "heat_balance"];
const SPEED_STEP = 10;

/**
 * @param {RidingCard} card
 * @param {Now} now
 */
export function fans(card, now) {
  const { hass } = card;
  const {
    equipment,
    cooling,
    controls: { fan_mode: mode },
  } = now;
  if (!equipment.fans.length) return null;
  const byHand = equipment.overridden_fans.map(
    (id) => hass.states[id]?.attributes.friendly_name ?? id,
  );
  return h(
    "section.stack.fans",
    { "aria-label": entityText(hass, "sensor.fan_speed.name") },
    h(
      "div.row",
      {},
      icon(now.fan_speed ? "mdi:fan" : "mdi:fan-off"),
      h("div.speed", {}, figure(number(hass, mode === "off" ? null : now.fan_speed), "%")),
      h(
        "div.grow.muted.body",
        {},
        cooling && h("p", {}, t("core", { value: temperature(hass, cooling.core_temperature) })),
        cooling && h("p", {}, t("fluid", { value: quantity(hass, cooling.fluid_lost, "L", 1) })),
      ),
      modeSelect(card, mode),
    ),
    mode === "manual"
      ? stepper(card, now, "manual_fan_speed", SPEED_STEP, "%")
      : mode !== "off" && comfort(card, now),
    byHand.length > 0 &&
      notice(
        "warning",
        "mdi:hand-back-right",
        t("fans_by_hand"),
        byHand.join(", "),
        card.entityButton("resume_fans", null),
      ),
    cooling?.fan_saturated &&
      !!now.ride &&
      h(
        "p.row.fails",
        {},
        icon("mdi:thermometer-alert"),
        entityText(hass, "binary_sensor.fan_saturated.name"),
      ),
  );
}

/**
 * @param {RidingCard} card
 * @param {string} mode
 */
function modeSelect(card, mode) {
  /** @param {Event} event */
  async function onchange({ target }) {
    const select = /** @type {HTMLSelectElement} */ (target);
    const option = select.value;
    if (!(await card.command("select.select_option", "fan_mode", { option }))) select.value = mode;
  }
  const text = (/** @type {string} */ path) => entityText(card.hass, `select.fan_mode.${path}`);
  return h(
    "select",
    { value: mode, onchange, disabled: card.locked, "aria-label": text("name") },
    MODES.map((value) => h("option", { value }, text(`state.${value}`))),
  );
}

/**
 * @param {RidingCard} card
 * @param {Now} now
 */
export function comfort(card, now) {
  const cooler = card.numberOf(now, "cooler");
  // A bare zero would read as a fan that is off.
  const offset = cooler === 0 ? "±0" : signed(card.hass, cooler);
  const props = { disabled: card.locked };
  return h(
    "div.stepper.comfort",
    { role: "group", "aria-label": entityText(card.hass, "number.cooler.name") },
    button("mdi:fire", t("warmer"), () => card.nudge(now, "cooler", -1), props),
    h("output", {}, figure(offset, ""), h("span.muted", {}, t("fan"))),
    button("mdi:snowflake", t("cooler"), () => card.nudge(now, "cooler", 1), props),
  );
}
