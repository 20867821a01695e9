/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | null | ((event: Event) => void)>} Attributes */

/**
 * Makes an element. A string child is always text, never markup; a function is an event's listener.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value !== null) element.setAttribute(name, value === true ? "" : `${value}`);
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {...Child} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Fills an element again only if its data changed, so that polling disturbs neither the keyboard's
 * focus nor a selection.
 * @param {Element} element @param {unknown} data @param {() => Child[]} render
 */
export function refresh(element, data, render) {
  const key = JSON.stringify(data);
  if (shown.get(element) !== key) {
    shown.set(element, key);
    fill(element, ...render());
  }
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} label @param {() => void} click @param {Attributes} attributes */
export function button(label, click, attributes = {}) {
  return h("button", { type: "button", click, ...attributes }, label);
}

/** @param {string} title @param {...Child} children */
export function card(title, ...children) {
  return h("section", { class: "card" }, h("h2", {}, title), ...children);
}

/** A state with nothing to show, and what to do about it. @param {string} title @param {...Child} advice */
export function notice(title, ...advice) {
  return h("div", { class: "notice" }, h("strong", {}, title), h("p", {}, ...advice));
}

/**
 * A heading that starts with # is of a column of numbers.
 * @param {string[]} headings @param {Child[][]} rows
 */
export function table(headings, rows) {
  const kind = (/** @type {number} */ column) => (headings[column].startsWith("#") ? "number" : null);
  const head = headings.map((text, i) => h("th", { scope: "col", class: kind(i) }, text.replace(/^#/, "")));
  const body = rows.map((row) => h("tr", {}, ...row.map((cell, i) => h("td", { class: kind(i) }, cell))));
  const grid = h("table", {}, h("thead", {}, h("tr", {}, ...head)), h("tbody", {}, ...body));
  return h("div", { class: "scroll" }, grid);
}

/** @param {[string, string][]} pairs */
export function facts(pairs) {
  const items = pairs.map(([name, value]) =>
    h("div", { class: value.length > 16 && "wide" }, h("dt", {}, name), h("dd", {}, value)),
  );
  return h("dl", { class: "facts" }, ...items);
}

/** @param {[value: string, label: string][]} choices */
export function options(choices) {
  return choices.map(([value, label]) => h("option", { value }, label));
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text, failed = false) {
  const element = byId("toast");
  element.textContent = text;
  element.className = failed ? "shown failed" : "shown";
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.className = ""), failed ? 10_000 : 4000);
}
