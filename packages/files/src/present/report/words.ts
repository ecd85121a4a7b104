/** Figures as a sentence holds them: three digits, and a unit that stays on the same line. */
import { type ModelDescription, parseRate, type Unit } from "@phasetype/tollbooth";
import { counted, formatNumber, formatPercent, formatRate, listed } from "../../format.js";
import { formatRounded } from "../columns.js";
import { isSite } from "../site.js";

export { counted, listed };

/** "one lane with 3 booths", "2 lanes with 3 booths each", or "1 express lane and 4 staffed lanes, then pay". */
export function layout({ lanes, booths, groups, later = [] }: ModelDescription): string {
  const first =
    groups && groups.length > 1
      ? listed(
          groups.map(
            ({ name, count, booths: own }) =>
              `${counted(count, `${name} lane`)} with ${counted(own.length, "booth")}`,
          ),
        )
      : lanes
        ? `${lanes} lanes with ${counted(booths.length, "booth")} each`
        : `one lane with ${counted(booths.length, "booth")}`;
  return [first, ...later.map(({ name }) => name)].join(", then ");
}

/** What the whole is called in a sentence. */
export const placeOf = (lane: ModelDescription): string =>
  isSite(lane) ? "site" : lane.lanes ? "plaza" : "lane";

/** A message without its advice on flags and fields, which is for whoever runs the program. */
export const forReader = (text: string): string =>
  text
    .split(/(?<=\.) (?=[A-Z"])/)
    .filter((sentence) => !/--[a-z]|\b[a-z]+\.[a-z]+[A-Z.<>]|\b(moveUp|warmUp)\b|"tollbooth /.test(sentence))
    .join(" ");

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

export function flow(rate: number, unit: Unit | null, digits?: number): string {
  const count = (digits ? formatRounded(rate, "rate", unit, digits) : formatRate(rate, unit)).replace(
    "/h",
    "",
  );
  return `${count} ${count === "1" ? "vehicle" : "vehicles"} ${unit ? "an hour" : "per unit of time"}`;
}

/** Whole percent, except near the ends, where "0%" or "100%" would mislead. */
export function share(fraction: number): string {
  if ((fraction >= 0.03 && fraction <= 0.97) || Number.isInteger(fraction))
    return `${Math.round(100 * fraction)}%`;
  return formatPercent(fraction).replace("<", "under ").replace(">", "over ");
}

export function capitalized(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A cost for each unit of time: "412 EUR an hour". */
export function money(rate: number, { unit, currency }: ModelDescription): string {
  const figure = amount(unit ? rate * parseRate(`1/${unit}`, "h") : rate);
  return `${figure}${currency ? `\u00a0${currency}` : ""} ${unit ? "an hour" : "per unit of time"}`;
}

export const metres = (length: number): string => `${amount(length)}\u00a0m`;
