/** A number to so many significant digits, with whole digits never rounded away.
 * @param {number | null | undefined} value */
export function number(value, digits = 4) {
  if (value === null || value === undefined) return "–";
  const size = Math.abs(value);
  if (size === 0) return "0";
  const text =
    size < 1e-5 || size >= 1e9
      ? value.toExponential(Math.min(digits - 1, 2))
      : value.toFixed(Math.max(0, digits - 1 - Math.floor(Math.log10(size))));
  return text.replace(/^-/, "−");
}

/** @param {number} value */
export function count(value) {
  return value.toLocaleString("en-US");
}

/** @param {string} name */
export function unit(name) {
  return name.replace(/\/s2$/, "/s²");
}

/** @param {string} name @param {string} itsUnit */
export function withUnit(name, itsUnit) {
  return itsUnit ? `${name} [${unit(itsUnit)}]` : name;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Local time, in an order that sorts. @param {string} iso */
export function date(iso) {
  return new Date(iso).toLocaleString("sv-SE");
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} text */
export function sentence(text) {
  return /[.!?…]$|^$/.test(text) ? text : `${text}.`;
}
