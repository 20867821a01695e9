import { h, options, refresh } from "../lib/dom.js";
import { capitalised } from "../lib/format.js";

/** @import {Curve, Deviation} from "../lib/types.js" */

export const QUANTITY_WORDS = { position: "position", rate: "velocity", acceleration: "acceleration" };
export const SUFFIXES = { position: "", rate: ".rate", acceleration: ".accel" };

/** @param {Curve} curve */
function keyOf(curve) {
  return `${curve.check}/${curve.quantity}`;
}

/** @param {Curve} curve */
export function describe(curve) {
  return `${curve.check} ${QUANTITY_WORDS[curve.quantity]}`;
}

/** Chooses a channel, and the check whose residual is plotted. */
export class TracePicker {
  channel = "";
  #trace = "";
  #settled = false;
  #channels = h("div", { class: "segments", role: "group", "aria-label": "Channel" });
  #traces = h("select", { name: "trace", change: () => this.#choose(this.channel, this.#traces.value) });
  #traceField = h("label", { hidden: true }, "Residual", this.#traces);
  elements = [this.#channels, this.#traceField];
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /** @param {string[]} channels */
  offerChannels(channels) {
    if (!channels.includes(this.channel)) this.channel = channels[0] ?? "";
    refresh(this.#channels, channels, () =>
      channels.map((name) =>
        h("button", { type: "button", value: name, click: () => this.#choose(name, this.#trace) }, name),
      ),
    );
    this.#markChannel();
  }

  /** Offers the checks of these curves, and returns the chosen one. @param {Curve[]} curves */
  offerTraces(curves) {
    const checked = curves.filter((curve) => curve.check);
    const chosen = this.find(curves) ?? checked.at(0);
    refresh(this.#traces, checked.map(keyOf), () =>
      options(checked.map((curve) => [keyOf(curve), capitalised(describe(curve))])),
    );
    this.#traceField.hidden = !chosen;
    if (chosen && this.#traces.value !== keyOf(chosen)) this.#traces.value = keyOf(chosen);
    return chosen;
  }

  /** @param {Curve[]} curves @param {Curve} [like] */
  find(curves, like) {
    return curves.find((curve) => keyOf(curve) === (like ? keyOf(like) : this.#trace));
  }

  /** Turns to the first deviation, unless the user has chosen. @param {Deviation[]} deviations @param {string[]} channels */
  follow(deviations, channels) {
    if (!this.#settled) deviations.some((deviation) => this.turnTo(deviation, channels));
  }

  /** @param {Deviation} deviation @param {string[]} channels @returns whether it has a curve */
  turnTo(deviation, channels) {
    for (const [quantity, suffix] of Object.entries(SUFFIXES)) {
      const channel = channels.find((name) => name + suffix === deviation.channel);
      if (channel) {
        this.#choose(channel, `${deviation.check}/${quantity}`);
        return true;
      }
    }
    return false;
  }

  /** @param {string} channel @param {string} trace */
  #choose(channel, trace) {
    this.channel = channel;
    this.#trace = trace;
    this.#settled = true;
    this.#markChannel();
    this.#changed();
  }

  #markChannel() {
    for (const segment of this.#channels.querySelectorAll("button"))
      segment.ariaPressed = `${segment.value === this.channel}`;
  }
}
