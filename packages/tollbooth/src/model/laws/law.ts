import { findRoot } from "@phasetype/linalg";
import type { Fields } from "../fields.js";
import type { ServiceLaw } from "../lane.js";
import type { Time } from "../units.js";
import type { Candidate } from "./fitting/candidate.js";
import type { Sample } from "./fitting/sample.js";

/** A service law that can say what it is. */
export interface Law extends ServiceLaw {
  /** The family in a few words, without the mean and spread, which are shown beside it. */
  readonly description: string;
  /** The laws of which it is a mixture, with their probabilities. */
  readonly branches?: readonly { readonly law: Law; readonly p: number }[];
  /** The member of its family with another mean and spread, where those two tell its members apart. */
  like?(mean: number, sd: number): Law | null;
}

/** One field of a law. */
export interface LawField {
  readonly key: string;
  /** What a form calls it. */
  readonly label: string;
  /** What it measures, or each of its entries does. */
  readonly kind: "time" | "rate" | "number" | "law";
  /** Whether it is a list, or a list of rows. */
  readonly isList?: boolean;
  /** The field that a model may give in its place. */
  readonly or?: LawField;
}

/** What a form needs to know of a family of laws. */
export interface LawFamily<Model> {
  /** The `type` in a model, in lower case. */
  readonly type: string;
  readonly label: string;
  /** Any other is refused. */
  readonly fields: readonly LawField[];
  /** The member with this mean, and with this standard deviation as far as the family allows. */
  like(mean: number, sd: number): Model;
}

/** All that is known of a family. A module of this folder exports one, and `all.ts` lists it. */
export interface LawDefinition<Model, Compact = never> extends LawFamily<Model> {
  /** `readPart` reads a law that is part of this one. */
  read(fields: Fields, readPart: (fields: Fields) => Law): Law;
  /** The likeliest member, with its times in seconds; undefined where the sample has none. */
  fit?(sample: Sample): Candidate<Model, Compact> | undefined;
}

/** The spread of a time: its standard deviation, or `cv`, which is that over the mean. */
export type Spread = { sd: Time; cv?: undefined } | { sd?: undefined; cv: number };

export const MEAN: LawField = { key: "mean", label: "Mean", kind: "time" };
export const SD: LawField = {
  key: "sd",
  label: "Std. dev.",
  kind: "time",
  or: { key: "cv", label: "Std. dev. / mean", kind: "number" },
};
export const PROBABILITIES: LawField = {
  key: "probabilities",
  label: "Probabilities",
  kind: "number",
  isList: true,
};

/** The fields `MEAN` and `SD`. */
export function readMeanAndSd(fields: Fields): [mean: number, sd: number] {
  const mean = fields.time("mean");
  if (fields.has("sd") && fields.has("cv")) throw fields.problem(null, "has both sd and cv. Give one.");
  return [
    mean,
    fields.has("cv") ? mean * fields.number("cv", "nonnegative") : fields.time("sd", "nonnegative"),
  ];
}

const LOG_SMALLEST = Math.log(1e-300);
const LOG_LARGEST = Math.log(1e300);

/**
 * Solves P(V > x) = q for a continuous law on (0, ∞) that has no closed form for it. Working in log x and
 * log q keeps relative accuracy at both ends. A root below 1e-300 is given as 0.
 */
export function invertTail(logTail: (x: number) => number, q: number, mean: number): number {
  const target = Math.log(q);
  const excess = (u: number) => logTail(mean * Math.exp(u)) - target;
  let low = 0;
  let high = 0;
  for (let step = 0.25; high < LOG_LARGEST && excess(high) > 0; step *= 2) [low, high] = [high, high + step];
  for (let step = 0.25; excess(low) <= 0; step *= 2) {
    if (low < LOG_SMALLEST) return 0;
    [low, high] = [low - step, low];
  }
  return mean * Math.exp(findRoot(excess, low, high));
}

/** A short key for a law with many parameters: their number, and a 128-bit hash of their exact values. */
export function fingerprint(values: Float64Array): string {
  const words = new Uint32Array(values.buffer, values.byteOffset, 2 * values.length);
  const hashes = [0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x9e3779b1].map((multiplier) => {
    let hash = multiplier | 0;
    for (let i = 0; i < words.length; i++) {
      hash = Math.imul(hash ^ words[i], multiplier);
      hash = Math.imul(hash ^ (hash >>> 15), multiplier);
      hash ^= hash >>> 13;
    }
    return (hash >>> 0).toString(36);
  });
  return `${values.length}:${hashes.join(".")}`;
}

/** Draws one of the laws by its weight, and then a time from it. */
export const branchSampler =
  (weights: ArrayLike<number>, laws: readonly Law[]): Law["sampler"] =>
  (random) => {
    const draws = laws.map((law) => law.sampler(random));
    return () => {
      let branch = 0;
      for (let u = random(); branch < draws.length - 1 && u >= weights[branch]; branch++)
        u -= weights[branch];
      return draws[branch]();
    };
  };
