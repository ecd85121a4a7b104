import { InputError, LimitError } from "@phasetype/linalg";
import { parseRate, type Unit } from "@phasetype/tollbooth";
import { InvalidArgumentError } from "commander";

/** Larger counts are refused by the library, which says why; a range is not spelt out beyond this. */
const LONGEST_RANGE = 1000;

/** A flag parser for counts and ranges with commas, such as `2..6,10`, and `inf` where there may be no end. */
export function countList(
  least: number,
  mayBeEndless: boolean,
): (text: string, previous?: readonly number[]) => number[] {
  return (text, previous = []) => [...previous, ...readCounts(text, least, mayBeEndless)];
}

function readCounts(text: string, least: number, mayBeEndless: boolean): number[] {
  return text.split(",").flatMap((item) => {
    if (mayBeEndless && /^\s*(inf|infinity|∞)\s*$/i.test(item)) return [Infinity];
    const match = /^\s*(\d+)\s*(?:\.\.\s*(\d+)\s*)?$/.exec(item);
    const [from, to] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
    if (!(from >= least && to >= least)) {
      throw new InvalidArgumentError(
        `It must be counts of ${least} or more, or ranges of them, such as 2..6 or 2..6,10${mayBeEndless ? ",inf" : ""}.`,
      );
    }
    if (Math.abs(to - from) > LONGEST_RANGE) return [from, to];
    return Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => from + i * Math.sign(to - from));
  });
}

const MOST_STEPS = 100_000;

const PLAIN = /^\s*[\d.]+(e[+-]?\d+)?\s*$/i;

/** Whether a `--rate` is written with no unit. */
export function isPlain(text: string): boolean {
  return text.split(/\.\.|,/).every((part) => PLAIN.test(part));
}

/** The rates of `--rate`, per the model's unit: `A..B` in `steps` even steps, ends included, or a list with commas. */
export function readRates(text: string, steps: number | undefined, unit: Unit | null): number[] {
  const ends = text.split("..");
  if (ends.length === 1) return readList(text, steps, unit);
  if (ends.length > 2 || ends.some((end) => end.trim() === "" || end.startsWith("."))) {
    throw new InputError(`--rate is "${text}", but a range must be A..B, such as 100..300/h or 0.5..2.`);
  }
  // In 100..300/h the unit belongs to both ends.
  const suffix = ends.map((end) => /^\s*[\d.]+(?:e[+-]?\d+)?(.*)$/i.exec(end)?.[1] ?? "").join("");
  const shared = /[a-z]/i.test(suffix) ? suffix : "";
  const [from, to] = ends.map((end) => parseRate(PLAIN.test(end) ? end + shared : end, unit, "--rate"));
  const count = steps ?? (from === to ? 1 : 11);
  if (count > MOST_STEPS)
    throw new LimitError(`--steps is ${count}, and the limit is ${MOST_STEPS}. Take fewer.`, {
      size: count,
      limit: MOST_STEPS,
    });
  if (count === 1 && from !== to)
    throw new InputError("--steps counts both ends of the range, so it must be 2 or more.");
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? from : i === count - 1 ? to : Number((from + ((to - from) * i) / (count - 1)).toPrecision(15)),
  );
}

function readList(text: string, steps: number | undefined, unit: Unit | null): number[] {
  if (steps !== undefined) throw new InputError("--steps needs a range, such as --rate 100..300/h.");
  const items = text.split(",");
  if (new Set(items.map((item) => /[a-df-z]/i.test(item))).size > 1) {
    throw new InputError(
      `--rate is "${text}", but in a list each rate needs its own unit, as in 100/h,200/h. ` +
        "Write a decimal point, and no thousands separator.",
    );
  }
  return items.map((item) => parseRate(item, unit, "--rate"));
}
