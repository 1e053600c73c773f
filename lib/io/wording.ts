import type { Estimate } from "../numerics/log-space";

export const withUnit = (text: string, unit: string): string => `${text} ${unit}`.trim();

export function lnText({ value, error }: Estimate): string {
  // An error is never shown as smaller than the rounding of its value.
  return `${value.toFixed(2)} ${Number.isFinite(error) ? `± ${Math.max(error, 0.01).toFixed(2)}` : "(a bound)"}`;
}

/** A value to the digits that a step of `precision` can change. */
function toDigitsOf(value: number, precision: number): string {
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(precision)) + 1;
  const shown = Math.min(15, Math.max(2, digits || 2));
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(shown - 1) : value.toPrecision(shown);
}

/** A value and its error, to the error's second digit. */
export function measured(value: number, error: number): string {
  const isTiny = value !== 0 && Math.abs(value) < 1e-3;
  return `${toDigitsOf(value, error / 10)} ± ${isTiny ? error.toExponential(1) : Number(error.toPrecision(2))}`;
}

/** A frequency to a tenth of a bin, with its unit. */
export function frequencyText(frequency: number, { step, unit }: { step: number; unit: string }): string {
  return withUnit(toDigitsOf(frequency, step / 10), unit);
}
