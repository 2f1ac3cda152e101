// How numbers are written.

import { report } from "./data.js";

const OFF_SCALE = 99;

/** With a true minus sign, and a thin space between thousands from 10 000 up. */
export function fixed(value, decimals = 0) {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") : whole;
  const sign = value < 0 && Number(value.toFixed(decimals)) !== 0 ? "−" : "";
  return sign + digits + (fraction ? report.decimal_mark + fraction : "");
}

/** To four significant figures, without trailing zeros. Whole numbers keep their digits up to 10⁷. */
export function figure(value) {
  const size = Math.abs(value);
  if (size >= 1e7) {
    const [mantissa, exponent] = value.toExponential(3).split("e+");
    return `${figure(Number(mantissa))}×10${[...exponent].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("")}`;
  }
  if (size >= 1000 || size === 0) return fixed(value);
  return fixed(value, Math.min(3 - Math.floor(Math.log10(size)), 12)).replace(/[.,]?0+$/, "");
}

export function quantity(value, unit) {
  return unit ? `${figure(value)}${unit === "°" ? "" : "\u00a0"}${unit}` : figure(value);
}

/** A utilisation, with a half rounded to even as on the sheets. One that fails never reads as 1.00. */
export function ratio(utilisation) {
  if (utilisation == null) return "";
  if (utilisation >= OFF_SCALE) return `>\u202f${OFF_SCALE}`;
  const exact = utilisation * 100;
  const percent = exact % 1 === 0.5 ? 2 * Math.round(exact / 2) : Math.round(exact);
  return fixed(Math.max(percent, utilisation > 1 ? 101 : 0) / 100, utilisation < 10 ? 2 : 1);
}

/** The greatest of 1, 2 or 5 times a power of ten that is at most the value. */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [5, 2, 1].find((factor) => factor * power <= value * (1 + 1e-9));
}
