// The tables of a site's classes, groups, stops and costs, for steady demand and for a whole day.
import type { ModelDescription, SiteFields } from "@phasetype/tollbooth";
import { counted, formatPercent, formatTime, listed } from "../format.js";
import { type Figures, figureAt } from "./figures.js";
import { valueAt } from "./flatten.js";
import type { Section } from "./page.js";

type SiteFigures = Figures & SiteFields<unknown, unknown, unknown>;

/** "3 booths in a row", "2 lanes of 3 booths", or "express (1 lane), staffed (4 lanes), then pay". */
export function layoutOf({ booths: { length }, lanes, groups, later = [] }: ModelDescription): string {
  const own = lanes
    ? `${lanes} lanes of ${length === 1 ? "one booth" : `${length} booths`}`
    : length === 1
      ? "One booth"
      : `${length} booths in a row`;
  const first =
    groups && groups.length > 1
      ? `${lanes} lanes (${groups.map(({ name, count }) => `${count} ${name}`).join(", ")})`
      : own;
  return later.length > 0 ? `${first}, then ${later.map(({ name }) => name).join(", then ")},` : first;
}

/** Whether a model says more than like lanes at one stop. */
export const isSite = ({ classes, groups, later, passing, storage, length }: ModelDescription): boolean =>
  (classes ?? groups ?? later ?? passing ?? storage ?? length) !== undefined;

const TIMES = {
  "mean wait": "time.waiting.mean",
  "95% wait": "time.waiting.p95",
  "mean time in all": "time.sojourn.mean",
};

export function siteSections(figures: SiteFigures, lane: ModelDescription): Section[] {
  const section = (
    heading: string,
    list: "classes" | "groups" | "stops",
    columns: Record<string, string | ((i: number) => string)>,
  ) => {
    const members: readonly { name: string }[] = figures[list] ?? [];
    const rows = members.map(({ name }, i) => [
      name === figures.bottleneck && list !== "classes" ? `${name} (bottleneck)` : name,
      ...Object.values(columns).map((cell) =>
        typeof cell === "string" ? figureAt(figures, `${list}.${i}.${cell}`) : cell(i),
      ),
    ]);
    return members.length > 1 ? [{ heading, head: ["", ...Object.keys(columns)], rows }] : [];
  };
  const costs = Object.entries({
    open: "what is open",
    time: "the vehicles' time",
    ...(lane.room !== undefined && { lost: "vehicles lost" }),
    total: "in all",
  });
  return [
    ...section("By class", "classes", {
      share: (i) => formatPercent(figures.classes?.[i].share),
      ...TIMES,
      ...(lane.room !== undefined && { lost: "probability.lost" }),
    }),
    ...section("By group of lanes", "groups", {
      lanes: (i) => String(figures.groups?.[i].count),
      "share of vehicles": "share",
      ...TIMES,
      "95% queue in a lane": "queue.waitingPerLane.p95",
    }),
    ...section("By stop", "stops", {
      ...TIMES,
      "mean time blocked": "time.departureDelay.mean",
      "95% queue": "queue.waiting.p95",
    }),
    ...(figures.cost
      ? [
          {
            heading: `Cost${lane.currency ? `, in ${lane.currency}` : ""}`,
            rows: costs.map(([key, label]) => [label, figureAt(figures, `cost.${key}`)]),
          },
        ]
      : []),
  ];
}

/** Each booth of each group and stop. A signal has none. */
export function boothSection(figures: Figures, lane: ModelDescription): Section {
  const first = lane.groups?.map((group, g) => ({ ...group, scope: `groups.${g}.` })) ?? [
    { name: (figures as SiteFigures).stops?.[0].name ?? "", booths: lane.booths, scope: "" },
  ];
  const places = [
    ...first,
    ...(lane.later ?? []).flatMap((stop, j) => (stop.signal ? [] : { ...stop, scope: `stops.${j + 1}.` })),
  ];
  const rows = places.flatMap(({ name: place, booths, scope }) =>
    booths.map(({ name, mean }, k) => {
      const path = (key: string) => `${scope}booths.${k}.${key}`;
      const busy = (valueAt(figures, path("utilization")) ?? 0) + (valueAt(figures, path("blocked")) ?? 0);
      return [
        places.length > 1 ? `${place} ${k + 1}` : k + 1,
        name,
        formatTime(mean, figures.unit),
        ...["share", "utilization", "blocked"].map((key) => figureAt(figures, path(key))),
        formatPercent(Math.max(0, 1 - busy), { decimals: figures.uncertainty ? 0 : 1 }),
      ];
    }),
  );
  return {
    heading: "Booths, downstream first",
    head: ["#", "name", "mean service", "share of vehicles", "time serving", "blocked", "idle"],
    rows,
  };
}

/** A layout by its counts: "2 lanes of 3", or "2 express lanes and 3 places before pay". */
export function countsInWords(counts: Readonly<Record<string, number>>): string {
  const words = Object.entries(counts).map(([key, count]) => {
    const [what, name] = key.split(".").reverse();
    if (what === "lanes") return counted(count, name ? `${name} lane` : "lane");
    return what === "room"
      ? counted(count, "place") + (name ? ` before ${name}` : "")
      : counted(count, "booth") + (name ? ` at ${name}` : "");
  });
  return listed(words);
}
