/** Figures as a sentence holds them: three digits, and a unit that stays on the same line. */
import type { ModelDescription, Unit } from "@phasetype/tollbooth";
import { counted, formatNumber, formatPercent, formatRate } from "../../format.js";

export { counted };

/** "one lane with 3 booths", or "2 lanes with 3 booths each". */
export function layout({ lanes, booths }: ModelDescription): string {
  return lanes
    ? `${lanes} lanes with ${counted(booths.length, "booth")} each`
    : `one lane with ${counted(booths.length, "booth")}`;
}

export function amount(value: number): string {
  if (value > 0 && value < 0.001) return "<0.001";
  const text = formatNumber(value, 3);
  if (Number(text) >= 1000 && value < 1e12) return Number(text).toLocaleString("en-US");
  // A figure that the model gives, such as 6.5, is not padded to 6.50.
  return Math.abs(Number(text) - value) <= 1e-12 * value ? String(Number(text)) : text;
}

export function duration(value: number, unit: Unit | null): string {
  return unit ? `${amount(value)}\u00a0${unit}` : amount(value);
}

export function flow(rate: number, unit: Unit | null): string {
  const count = formatRate(rate, unit).replace("/h", "");
  return `${count} ${count === "1" ? "vehicle" : "vehicles"} ${unit ? "an hour" : "per unit of time"}`;
}

/** Whole percent, except near the ends, where "0%" or "100%" would mislead. */
export function share(fraction: number): string {
  if (fraction >= 0.03 && fraction <= 0.97) return `${Math.round(100 * fraction)}%`;
  return formatPercent(fraction).replace("<", "under ").replace(">", "over ");
}

export function capitalized(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A name from the model in lines of at most so many characters: one, or two where it breaks at a space. */
export function wrapped(name: string, most: number): string[] {
  const characters = Array.from(name.replace(/[\s\p{Cc}]+/gu, " ").trim());
  const space = characters.length > most ? characters.lastIndexOf(" ", most) : -1;
  const lines = space > 0 ? [characters.slice(0, space), characters.slice(space + 1)] : [characters];
  return lines.map((line) =>
    line.length > most
      ? `${line
          .slice(0, most - 1)
          .join("")
          .trimEnd()}…`
      : line.join(""),
  );
}
