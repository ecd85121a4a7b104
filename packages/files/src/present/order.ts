import {
  describeMeasure,
  type ModelDescription,
  type OrderRanking,
  type RankedOrder,
} from "@phasetype/tollbooth";
import { formatMeasure, formatNumber, formatPercent, formatTime } from "../format.js";
import { type Cell, formatEstimate } from "./columns.js";
import { PLUS_MINUS } from "./notes.js";
import type { Page } from "./page.js";

/** Values that differ by less than this share are the same, as far as the method can tell. */
const TIE = 1e-9;

/** The share by which the best order lowers this one's value. */
function gainOver({ value }: RankedOrder, { best }: OrderRanking): number {
  const gain = value > 0 ? 1 - best[0].value / value : 0;
  return gain > TIE ? gain : 0;
}

/** What the search proves, in a sentence. */
function verdictOf({ exhaustive, interrupted, evaluated }: OrderRanking): string {
  const count = evaluated.toLocaleString("en-US");
  if (interrupted) return `Interrupted after ${count} orders, so the answer is not proven best.`;
  if (!exhaustive) return `A local search tried ${count} orders, so the answer is not proven best.`;
  return evaluated === 1
    ? "The booths are all alike, so there is only one order."
    : `All ${count} distinct orders were tried.`;
}

/** What must be said of a ranking that rests on runs. */
function noiseOf({ method, withinNoise }: OrderRanking): string[] {
  if (!method) return [];
  return [
    `The figures are simulated, as no exact method gives them. ${PLUS_MINUS}`,
    ...(withinNoise ? ["The choice is within the noise: another order may be as good as the best."] : []),
  ];
}

/** The best order beside the usual ones, then the ranking, then the best spelt out. */
export function orderPage(ranking: OrderRanking, lane: ModelDescription): Page {
  const { booths } =
    [...(lane.groups ?? []), ...(lane.later ?? [])].find(({ name }) => name === ranking.of) ?? lane;
  const { measure, kind, unit, best, worst, given, fastestFirst, evaluated } = ranking;
  // Neighbours in a ranking often agree to four digits.
  const show = (value: number) =>
    unit === null && kind !== "fraction" ? formatNumber(value, 5) : formatMeasure(value, kind, unit);
  const row = (label: string, entry: RankedOrder) => [
    label,
    entry.order.join(" "),
    entry.interval ? formatEstimate(entry.value, entry.interval, kind, unit) : show(entry.value),
    gainOver(entry, ranking) > 0 ? formatPercent(gainOver(entry, ranking)) : "-",
  ];
  const { label } = describeMeasure(measure);
  const head = ["order", label, "the best gains"];
  // Where few orders exist, the worst are among the best.
  const lowest = worst.slice(0, evaluated - best.length).reverse();
  const ranked = [
    ...best.map((entry, i) => row(String(i + 1), entry)),
    ...lowest.map((entry, i) => row(String(evaluated - lowest.length + i + 1), entry)),
  ];
  const lines = [
    `The best order${ranking.of ? ` at ${ranking.of}` : ""} for the ${label}, downstream first: ${best[0].order.join(" ")}`,
    verdictOf(ranking),
    ...noiseOf(ranking),
    ...(lane.room === undefined || measure === "probability.lost"
      ? []
      : [
          "Room is limited, so the figures are of the vehicles that stay, and an order may gain by losing more.",
        ]),
    ...(evaluated > 1 && gainOver(worst[0], ranking) === 0 ? ["They all give the same value."] : []),
  ];
  const usual = [
    row("best", best[0]),
    row("as given", given),
    row("fastest first", fastestFirst),
    row("worst", worst[0]),
  ];
  const spelt = best[0].order.map((number) => {
    const { name, mean, sd, description } = booths[number - 1];
    return [number, name, formatTime(mean, unit), formatTime(sd, unit), description];
  });
  return {
    sections: [
      { lines },
      { head: ["", ...head], rows: usual },
      ...(best.length > 1 ? [{ heading: "Ranking", head: ["rank", ...head], rows: ranked }] : []),
      {
        heading: "The best order, from the exit back",
        head: ["booth", "name", "mean", "sd", "law"],
        rows: spelt,
      },
    ],
    csv: () => csvOf(ranking),
    caveats: [...(ranking.exhaustive ? [] : [verdictOf(ranking)]), ...noiseOf(ranking)],
  };
}

function csvOf(ranking: OrderRanking): Cell[][] {
  const { measure, best, worst, given, fastestFirst } = ranking;
  const lists = Object.entries({ best, worst, given: [given], fastestFirst: [fastestFirst] });
  const ends = ranking.method ? ["low", "high"] : [];
  return [
    ["list", "rank", "order", measure, "gain", ...ends.map((end) => `${measure}.${end}`)],
    ...lists.flatMap(([list, entries]) =>
      entries.map((entry, i) => [
        list,
        i + 1,
        entry.order.join(" "),
        entry.value,
        gainOver(entry, ranking),
        ...ends.map((_, k) => entry.interval?.[k] ?? null),
      ]),
    ),
  ];
}
