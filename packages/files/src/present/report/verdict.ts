// The answer of a study, in a sentence or two.
import {
  type Comparison,
  type DayPlan,
  describeMeasure,
  type ModelDescription,
  type Target,
} from "@phasetype/tollbooth";
import type { Study } from "@phasetype/tollbooth/plots";
import { formatRounded } from "../columns.js";
import { boothTime } from "../day.js";
import { figureAt } from "../figures.js";
import { valueAt } from "../flatten.js";
import { boundInWords, relationOf } from "../notes.js";
import { countsInWords } from "../site.js";
import { explainUnmet } from "../size.js";
import { type Content, html, own } from "./html.js";
import { counted, duration, flow, forReader, listed, money, placeOf, share } from "./words.js";

export interface Verdict {
  /** Whether it advises a course, or only says how things stand. */
  isAdvice: boolean;
  /** Whether a target is missed, or the demand is not carried. */
  isBad: boolean;
  sentence: Content;
  reasons: Content[];
}

export const targetsOf = ({ comparison, day }: Study): Target[] =>
  comparison?.targets ?? (day && "plan" in day.day ? day.day.plan.targets : []);

/** "a 95% wait under a minute". */
export const aimsOf = (targets: readonly Target[], { unit }: Pick<ModelDescription, "unit">): string =>
  listed(
    targets.map(
      (target) => `${describeMeasure(target.path).label} ${relationOf(target)} ${boundInWords(target, unit)}`,
    ),
  );

/** How an alternative stands against some targets: "the 95% wait is 72 s, against 60 s". */
function standing({ unit, alternatives }: Comparison, index: number, targets: readonly Target[]): string {
  const words = targets.map((target) => {
    const worst = alternatives[index].worst?.[target.path];
    const value = worst ?? alternatives[index].values[target.path];
    // Where the data support only two digits, a third is given only to tell the figure from its bound.
    const isRough = alternatives[index].ranges && Math.abs((value ?? 0) - target.bound) > 0.1 * target.bound;
    const figure = value === null ? "without end" : formatRounded(value, target.kind, unit, isRough ? 2 : 3);
    return `the ${describeMeasure(target.path).label} is ${figure}${worst === undefined ? "" : " in the worst period"}, against ${boundInWords(target, unit)}`;
  });
  return words.join("; ");
}

const missesOf = ({ targets, alternatives }: Comparison, index: number) =>
  targets.filter(({ text }) => alternatives[index].misses?.includes(text));

const theTargets = ({ length }: readonly Target[]) => (length === 1 ? "the target" : "the targets");

/** "the number of lanes at staffed". */
function variedOf(name: string): string {
  const [what, place] = name.split(".").reverse();
  return `the number of ${{ booths: "booths in a row", room: "places to wait" }[what] ?? what}${place ? ` at ${place}` : ""}`;
}

function amongSeveral(study: Study, comparison: Comparison): Verdict {
  const { choice, subject, sizing } = study;
  const { alternatives, targets, kinds, unit } = comparison;
  const { index, qualifies, by, rival } = choice as NonNullable<Study["choice"]>;
  const { stable, values } = alternatives[index];
  const nameOf = (i: number, article = "the") =>
    !sizing ? own(alternatives[i].name) : i === 0 ? `${article} present layout` : alternatives[i].name;
  const unmet = sizing?.unmet && forReader(explainUnmet(sizing.unmet, sizing).replaceAll('"', ""));
  if (!qualifies) {
    const nearest =
      stable &&
      html`${nameOf(index, "The")} ${sizing ? "misses" : "comes nearest"}: ${standing(comparison, index, missesOf(comparison, index)) || "it is not sure enough"}.`;
    const sentence = stable
      ? `No alternative meets ${theTargets(targets)}.`
      : "No alternative keeps up with the demand.";
    return { isAdvice: true, isBad: true, sentence: unmet || sentence, reasons: [nearest] };
  }
  const which = `${targets.length > 0 ? `meets ${theTargets(targets)}` : "keeps up with the demand"}`;
  const best =
    by === "cost.total"
      ? "is the cheapest"
      : by === "size"
        ? "is the smallest"
        : `has the least ${describeMeasure(by).label}`;
  const isEvery = !sizing && targets.length === 0 && alternatives.every((other) => other.stable);
  const why =
    !rival && !sizing
      ? `it is the only one that ${which}`
      : isEvery
        ? `it ${best}`
        : `of ${sizing ? "the layouts tried" : "those"} that ${which.replace(/s\b/, "")}, it ${best}`;
  const figure = (path: string, value: number) =>
    kinds[path] === "cost" ? money(value, subject.lane) : formatRounded(value, kinds[path], unit, 3);
  const gap = (other: number, path: string) => {
    const [a, b] = [values[path], alternatives[other].values[path]];
    if (typeof a !== "number" || typeof b !== "number") return undefined;
    return a === b
      ? html`the same as ${nameOf(other)}`
      : html`${figure(path, Math.abs(a - b))} ${a < b ? "less" : "more"} than ${nameOf(other)}`;
  };
  const path = by === "size" ? "cost.open" : by;
  const against = [...new Set([0, rival?.index ?? 0])].flatMap((other) =>
    other === index ? [] : (gap(other, path) ?? []),
  );
  const value = values[path];
  return {
    isAdvice: true,
    isBad: false,
    sentence: html`${sizing && index === 0 ? `Keep the ${placeOf(subject.lane)} as it is` : html`Choose ${nameOf(index)}`}: ${why}.`,
    reasons: [
      sizing && `Only ${listed(sizing.vary.map(variedOf))} varied.`,
      typeof value === "number" &&
        html`Its ${describeMeasure(path).label} is ${figure(path, value)}${against.map((words, i) => html`${i > 0 ? " and" : ","} ${words}`)}.`,
      rival?.isClose && html`It is too close to ${nameOf(rival.index)} to be sure which is better.`,
      index > 0 &&
        (alternatives[0].stable
          ? missesOf(comparison, 0).length > 0 &&
            html`${nameOf(0, "The")} misses: ${standing(comparison, 0, missesOf(comparison, 0))}.`
          : html`${nameOf(0, "The")} cannot keep up with the demand.`),
    ],
  };
}

function onPlan({ lane }: Study["subject"], day: DayPlan): Verdict {
  const { vary, group, targets, verdicts, meets, minimize } = day.plan;
  const counts = day.periods.map(
    (period) => period.groups?.find(({ name }) => name === group)?.count ?? period[vary],
  );
  const [fewest, most] = [Math.min, Math.max].map((pick) => counts.reduce((a, b) => pick(a, b)));
  const noun = `${group ? `${group} ` : ""}${vary.slice(0, -1)}`;
  const missed = day.periods.filter((_, i) => !verdicts[i].meets).map(({ label }) => label);
  const where =
    missed.length === 0
      ? "on the whole day"
      : `in ${counted(missed.length, "period")}${missed.length <= 4 ? ` (${listed(missed)})` : ""}`;
  const open = `${fewest === most ? "" : `from ${fewest} to `}${counted(most, noun)}`;
  const last = lane.booths[lane.booths.length - 1];
  const isAlike = lane.booths.every(({ mean, sd }) => mean === last.mean && sd === last.sd);
  const service = `${duration(last.mean, lane.unit)} for a vehicle on average`;
  const cost = valueAt(day.overall, "cost.total");
  return {
    isAdvice: true,
    isBad: !meets,
    sentence: meets
      ? `Open ${open}, as the plan by period shows: that ${listed([...(targets.length > 0 ? [`meets ${theTargets(targets)} all day`] : []), ...(minimize ? [`gives the least ${describeMeasure(minimize).label}`] : [])])}.`
      : `No plan was found that meets ${theTargets(targets)} ${where}. The nearest opens ${open}.`,
    reasons: [
      `It takes ${boothTime(day.toJSON())}${cost === null ? "" : `, and costs ${money(cost, lane)} on average`}.`,
      vary === "booths" && !lane.groups
        ? isAlike
          ? `The booths stand in a row, open from the front, and each takes ${service}.`
          : html`The booths stand in a row and open from the front: ${own(listed(lane.booths.map(({ name }) => name)))}.${most > lane.booths.length && html` Those beyond are like the last, which takes ${service}.`}`
        : !lane.groups &&
          `Each lane has ${counted(lane.booths.length, "booth")}${isAlike ? `, and a booth takes ${service}` : ""}.`,
    ],
  };
}

function onOne({ subject: { lane }, comparison, remedy, steady, day, uncertainty }: Study): Verdict {
  const place = placeOf(lane);
  if (comparison && comparison.targets.length > 0) {
    const { targets } = comparison;
    const misses = missesOf(comparison, 0);
    const sentence =
      misses.length > 0
        ? `The ${place} misses ${misses.length === targets.length ? theTargets(targets) : misses.length === 1 ? "a target" : `${misses.length} targets`}: ${standing(comparison, 0, misses)}.`
        : `The ${place} meets ${theTargets(targets)}: ${standing(comparison, 0, targets)}.`;
    const advice = remedy ? ` With ${countsInWords(remedy)} it would meet ${theTargets(targets)}.` : "";
    return {
      isAdvice: misses.length === 0 || remedy !== undefined,
      isBad: misses.length > 0,
      sentence: sentence + advice,
      reasons: [],
    };
  }
  const figures = (steady?.result ?? day?.day.overall) as NonNullable<Study["day"]>["day"]["overall"];
  const { load, time } = figures;
  const wait = time.waiting.p95
    ? `19 vehicles in 20 wait no longer than ${uncertainty ? figureAt({ ...figures, unit: lane.unit, uncertainty }, "time.waiting.p95") : duration(time.waiting.p95, lane.unit)}`
    : "19 vehicles in 20 do not wait at all";
  const isOver = !day && (load ?? 0) >= 1;
  const cost = valueAt(figures, "cost.total");
  return {
    isAdvice: false,
    isBad: isOver,
    sentence: day
      ? `Over the day, ${wait}.`
      : isOver
        ? `The demand is beyond the capacity of the ${place}.`
        : `The ${place} runs at ${share(load ?? 0)} of its capacity, and ${wait}.`,
    reasons: [cost !== null && `Its total cost is ${money(cost, lane)}.`],
  };
}

export function verdictOf(study: Study): Verdict {
  const { comparison, candidates, sizing, subject, steady, day } = study;
  const verdict =
    comparison && (candidates.length > 1 || sizing)
      ? amongSeveral(study, comparison)
      : day && "plan" in day.day
        ? onPlan(subject, day.day)
        : onOne(study);
  const figures = steady?.result ?? day?.day.overall;
  const lost = figures?.probability.lost ?? 0;
  if (!figures || lost === 0) return verdict;
  // The waits are of those who stay, so the losses belong beside them.
  const loss = ` It loses ${share(lost)} of the vehicles, which find no room${lost >= 0.001 ? `: ${flow(lost * figures.arrivalRate, subject.lane.unit, 2)}` : ""}.`;
  return { ...verdict, sentence: html`${verdict.sentence}${loss}` };
}
