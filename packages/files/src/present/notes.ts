import {
  type BoothDescription,
  describeMeasure,
  type Evidence,
  type LaneRow,
  type ModelDescription,
  parseTime,
  type Target,
  type Unit,
} from "@phasetype/tollbooth";
import { formatPercent } from "../format.js";
import { formatValue } from "./columns.js";

/** What the ± of a simulated figure means. */
export const PLUS_MINUS = "± is half the width of a 95% interval.";

export const CONFIDENCE =
  "Confidence is the share of the models that fit the data in which the targets are met.";

/** Targets as they were given. */
export function textsOf(targets: readonly Target[]): string {
  return targets.map(({ text }) => text).join(" and ");
}

export function boundInWords({ kind, bound }: Target, unit: Unit | null): string {
  const minutes = kind === "time" && unit ? Number(parseTime(`${bound} ${unit}`, "min").toPrecision(12)) : 0;
  if (minutes > 0 && Number.isInteger(minutes)) return minutes === 1 ? "a minute" : `${minutes} minutes`;
  return formatValue(bound, kind, unit)
    .replace(/(\.\d*?)0+(?!\d)/, "$1")
    .replace(/\.(?!\d)/, "");
}

export const relationOf = ({ relation, kind, bound }: Target): string =>
  relation === ">=" ? "at least" : kind === "time" && bound > 0 ? "under" : "at most";

/** Targets as a sentence holds them: "95% wait under a minute". */
export function targetsInWords(targets: readonly Target[], unit: Unit | null, conjunction = "and"): string {
  return targets
    .map(
      (target) =>
        `"${describeMeasure(target.path).label} ${relationOf(target)} ${boundInWords(target, unit)}"`,
    )
    .join(` ${conjunction} `);
}

/** How many an answer turns away, unless a target already holds that down, or its cost does (null). Its other figures are of those who stay. */
export function lossNotes(
  shares: readonly (number | null | undefined)[],
  targets: readonly Target[] | null,
): string[] {
  const most = shares.reduce<number>((highest, share) => Math.max(highest, share ?? 0), 0);
  if (
    most < 5e-4 ||
    !targets ||
    targets.some(({ path, relation }) => path === "probability.lost" && relation === "<=")
  )
    return [];
  return [
    `This turns away ${shares.length > 1 ? "up to " : ""}${formatPercent(most)} of the vehicles, which find no room, and the waits are of those that stay. ` +
      "To hold that down, add a target such as probability.lost<=1%.",
  ];
}

/** A note on which booths a lane of another length has, or none where the model's are all alike. */
export function whichBooths(booths: readonly BoothDescription[]): string[] {
  if (new Set(booths.map(({ mean, sd, description }) => `${mean} ${sd} ${description}`)).size === 1)
    return [];
  return [
    `Each lane takes the model's booths from the first, and repeats the last (${booths[booths.length - 1].name}).`,
  ];
}

/** What must be said of simulated rows: that they are, where a run is in doubt, and whether the answer is. */
export function noiseNotes(
  { method, withinNoise }: Evidence,
  rows: readonly Pick<LaneRow, "simulation">[],
): string[] {
  if (method === undefined) return [];
  const isShort = rows.some(({ simulation }) =>
    simulation?.warnings.some((warning) => /short/.test(warning)),
  );
  return [
    `Figures with an interval are simulated, as no exact method gives them. ${PLUS_MINUS}`,
    ...(isShort
      ? ["Near the capacity a run is short beside its queues, so there the intervals may be too narrow."]
      : []),
    ...(withinNoise ? ["The choice is within the noise: a target's bound lies inside an interval."] : []),
  ];
}

/** The line that every answer carries where vehicles move in no time. */
export function idealNote({ moveUp }: ModelDescription): string[] {
  return moveUp === undefined
    ? ["Vehicles move up in no time here, so the capacity is optimistic. For a real lane, set moveUp."]
    : [];
}
