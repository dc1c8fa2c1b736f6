// A card that shows a rider live, and sends commands through the rider's entities.
import { t } from "../strings.js";
import { Card } from "./card.js";
import { fire } from "./dom.js";
import { entityText } from "./format.js";
import { Live } from "./live.js";
import { button } from "./widgets.js";

/** @import { Props } from "./dom.js" */

/** @abstract */
export class LiveCard extends Card {
  /** @type {Live | undefined} */
  #live;

  get live() {
    return /** @type {Live} */ (this.#live);
  }

  /** @override */
  watch() {
    const { connection } = this.hass;
    const { live, stop } = Live.watch(connection, this.rider.entryId, () => this.heard());
    this.#live = live;
    return stop;
  }

  /** Take note of news from the rider. */
  heard() {
    this.redraw();
  }

  /** Whether the user may only look. */
  get locked() {
    return this.live.now?.may_control === false;
  }

  /**
   * Perform an action on one of the rider's entities, and say whether it worked. The
   * frontend shows why not.
   * @param {string} action
   * @param {string} key
   */
  async command(action, key, data = {}) {
    const entityId = this.rider.entities[key];
    const [domain, service] = action.split(".");
    if (entityId) {
      return this.hass.callService(domain, service, { entity_id: entityId, ...data }).then(
        () => true,
        () => false,
      );
    }
    const name = entityText(this.hass, `${domain}.${key}.name`);
    fire(this, "hass-notification", { message: t("entity_disabled", { name }) });
    return false;
  }

  /**
   * Return a button that presses one of the rider's.
   * @param {string} key
   * @param {string | null} icon
   * @param {Props} [props]
   * @param {string} [label]
   */
  entityButton(key, icon, props, label = entityText(this.hass, `button.${key}.name`)) {
    const press = () => this.command("button.press", key);
    return button(icon, label, press, { disabled: this.locked, ...props });
  }

  /**
   * Return one that adopts a result. The offer then vanishes, so say what became of it.
   * @param {string} key
   * @param {string} message
   * @param {Props} [props]
   * @param {string} [label]
   */
  adoptButton(key, message, props, label) {
    const onclick = async () => {
      if (await this.command("button.press", key)) fire(this, "hass-notification", { message });
    };
    return this.entityButton(key, null, { onclick, ...props }, label);
  }
}
