// Models with an answer written into them, in the form that a user could save.
import { parseSite } from "../model/parse.js";
import type { PeriodModel } from "../model/schedule.js";
import type { BoothModel, Model } from "../model/schema.js";
import { parseRate } from "../model/units.js";
import { readCounts } from "./counts.js";
import type { PlanSummary } from "./plan/plan.js";

type Open = Record<PlanSummary["vary"], number> & { groups?: readonly { name: string; count: number }[] };

function withPeriods(model: Model, change: (period: PeriodModel, i: number) => Partial<PeriodModel>): Model {
  const { arrivals } = model;
  if (!("periods" in arrivals)) return model;
  return {
    ...model,
    arrivals: {
      ...arrivals,
      periods: arrivals.periods.map((period, i) => ({ ...period, ...change(period, i) })),
    },
  };
}

/** The model with the plan written into its periods. */
export function withPlan(
  model: Model,
  { plan: { vary, group }, periods }: { plan: PlanSummary; periods: readonly Open[] },
): Model {
  const byName = ({ groups = [] }: Open) =>
    Object.fromEntries(groups.map(({ name, count }) => [name, count]));
  return withPeriods(model, (_, i) => ({ [vary]: group ? byName(periods[i]) : periods[i][vary] }));
}

/** The model with the demand of each period multiplied. */
export function withScale(model: Model, factor: number): Model {
  const { unit } = parseSite(model);
  return withPeriods(model, ({ rate }) => ({
    rate: unit ? `${factor * parseRate(rate, unit)}/${unit}` : factor * parseRate(rate, null),
  }));
}

/** The first so many booths, with the last repeated where there are fewer. */
function firstBooths(booths: readonly BoothModel[], wanted: number): BoothModel[] {
  let left = wanted;
  return booths.flatMap((booth, i) => {
    const count = i === booths.length - 1 ? left : Math.min(left, Number(booth.count ?? 1));
    left -= count;
    return count > 0 ? { ...booth, count: count > 1 ? count : undefined } : [];
  });
}

/** The model with these counts, which are named as `vary` names them. */
export function withCounts(model: Model, counts: Readonly<Record<string, number>>): Model {
  const { lanes, then: stops } = model;
  const own = { ...model };
  const groups = Array.isArray(lanes) ? lanes.map((group) => ({ ...group })) : undefined;
  const then = stops?.map((stop) => ({ ...stop }));
  for (const { name, what, places } of readCounts(Object.keys(counts), parseSite(model))) {
    for (const owner of places.map((place) => [...(groups ?? [own]), ...(then ?? [])][place])) {
      if (what === "booths") owner.booths = firstBooths(owner.booths ?? model.booths, counts[name]);
      else owner[what === "lanes" && groups ? "count" : what] = counts[name];
    }
  }
  return { ...own, ...(groups && { lanes: groups }), ...(then && { then }) };
}
