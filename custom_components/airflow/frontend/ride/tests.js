// The guided tests: the invitation to take one, and what it found.
import { h } from "../common/dom.js";
import { clock, kilojoules, number, quantity, range } from "../common/format.js";
import { button, notice } from "../common/widgets.js";
import { isTest } from "../common/workouts.js";
import { t } from "../strings.js";

/** @import { Hass, Now, TestReport } from "../types.js" */
/** @import { Child } from "../common/dom.js" */
/** @import { RidingCard } from "./riding-card.js" */

const INVITED_FOR = 120; // s of a ride; after that the rider has other plans

/**
 * Open the library at a test, with only the other tests beside it.
 * @type {(card: RidingCard, key: string) => void}
 */
function offerTest(card, key) {
  card.selectMode("workout");
  card.library.find(t("tests_search"));
  card.library.choose(key);
}

/** @type {(card: RidingCard, now: Now) => Child} */
export function invitation(card, { profile, workout, ride, test }) {
  if (!profile.cp_is_guess || workout || test || (ride?.elapsed ?? 0) > INVITED_FOR) return null;
  return notice(
    "info",
    "mdi:help-circle-outline",
    t("cp_is_guess", { cp: quantity(card.hass, profile.cp, "W") }),
    t("cp_is_guess_hint"),
    button(null, t("take_test"), () => offerTest(card, "cp_test")),
  );
}

/** @type {(card: RidingCard, now: Now) => Child} */
export function testReport(card, { test, workout, control }) {
  if (!test || workout?.effort || workout?.to_failure) return null;
  const { hass } = card;
  const { cp, cp_range: cpRange, needs } = test;
  // With nothing to adopt, it can wait until the rider is not busy with something else.
  if (cp === null && control.mode !== "off" && !isTest(workout)) return null;
  const rest = cp === null && !workout && (needs === "short" || needs === "long");
  const watts = quantity(hass, cp, "W");
  const title =
    cp === null
      ? t(`test_needs_${needs ?? "ramp"}`)
      : t("test_cp", { cp: watts, range: range(hass, cpRange) });
  const actions = h(
    "div.row.actions",
    {},
    cp !== null &&
      card.adoptButton(
        "adopt_test",
        t("adopted_cp", { cp: watts }),
        { class: "primary" },
        t("adopt"),
      ),
    rest && button(null, t("ride_the_rest"), () => offerTest(card, `cp_test_${needs}`)),
    card.entityButton("dismiss_test", "mdi:close", { "aria-label": t("dismiss") }, ""),
  );
  const detail = h("span", {}, details(hass, test).filter(Boolean).join(" "));
  return notice(cp === null ? "info" : "good", "mdi:flask-outline", title, detail, actions);
}

/** @type {(hass: Hass, test: TestReport) => (string | boolean | null)[]} */
function details(hass, { efforts, cp, needs, w_prime: wPrime, w_prime_range: wRange, offer }) {
  return [
    wPrime !== null &&
      t("test_w_prime", { value: kilojoules(hass, wPrime), range: range(hass, wRange, 1000) }),
    ...efforts.map(({ kind, verdict, duration, power }) =>
      t(kind === "ramp" ? "test_ramp" : "test_effort", {
        time: clock(duration),
        watts: quantity(hass, power, "W"),
        verdict: t(`verdict_${verdict}`),
      }),
    ),
    !!offer.hr_max && t("test_hr_max", { value: number(hass, offer.hr_max) }),
    cp === null && efforts.length > 1 && t("test_misfit"),
    !!needs && efforts.every(({ kind }) => kind !== needs) && t("test_kept"),
    cp !== null && wPrime === null && t("test_ramp_reads_low"),
  ];
}
