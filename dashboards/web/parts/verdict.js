import { h, refresh } from "../lib/dom.js";
import { capitalised, sentence } from "../lib/format.js";

/** @import {Run, Verdict} from "../lib/types.js" */

const SIGNS = { pass: "✓", deviation: "✕", inconclusive: "?" };

/** A verdict as a sign, a word and a colour. @param {Verdict} verdict @param {string} word */
export function badge(verdict, word = capitalised(verdict)) {
  return h("span", { class: `badge ${verdict}` }, h("i", { "aria-hidden": "true" }, SIGNS[verdict]), word);
}

/** Only a finished run can pass; until then it agrees. @param {Verdict} standing @param {boolean} open */
export function standingBadge(standing, open) {
  return badge(standing, open && standing === "pass" ? "Agrees" : undefined);
}

/** The verdict, its cause in plain words, and each check's part in it. */
export class VerdictBanner {
  #word = h("div", { class: "word", role: "status" });
  #text = h("div", { class: "why" });
  #checks = h("ul", { class: "checks", "aria-label": "Checks" });
  element = h(
    "section",
    { class: "card verdict", "aria-label": "Verdict" },
    this.#word,
    this.#text,
    this.#checks,
  );

  /** @param {Run} run */
  update({ summary, result, diagnosis }) {
    const { standing: verdict, open } = summary;
    this.element.dataset.verdict = verdict;
    refresh(this.#word, [verdict, open], () => [
      standingBadge(verdict, open),
      h("small", {}, open ? "so far" : "final"),
    ]);
    const reason = sentence(result?.verdict === verdict ? result.reason : summary.cause);
    const cause = diagnosis.text || (diagnosis.pending ? "Looking for the cause…" : "");
    refresh(this.#text, [reason, cause], () => [
      cause !== "" && h("p", { class: diagnosis.text ? "cause" : "cause-pending" }, sentence(cause)),
      h("p", { class: "reason" }, reason),
    ]);
    const checks = result?.checks ?? [];
    refresh(this.#checks, checks, () =>
      checks.map((one) =>
        h(
          "li",
          { title: one.reason, "aria-label": `${one.check}: ${one.verdict}` },
          badge(one.verdict, one.check),
        ),
      ),
    );
  }
}
