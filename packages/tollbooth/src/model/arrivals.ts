import { MarkovianArrivalProcess } from "@phasetype/map-ph";
import type { Fields } from "./fields.js";
import { type LawModel, readLaw } from "./laws/index.js";
import { checkLaneSize } from "./limits.js";
import { isMarkovian, type Plaza, type SteadyArrivals } from "./plaza.js";
import { within } from "./problem.js";
import { type Layout, readSchedule, type ScheduleModel } from "./schedule.js";
import type { Rate, Time } from "./units.js";

/** Demand that does not change with the time of day. Plain matrix entries are rates per the model's unit. */
type SteadyModel =
  | { type: "poisson"; rate: Rate }
  | { type: "map"; D0: readonly (readonly Rate[])[]; D1: readonly (readonly Rate[])[] }
  | { type: "mmpp"; generator: readonly (readonly Rate[])[]; rates: readonly Rate[] }
  | { type: "renewal"; headway: LawModel & { shift?: Time; observed?: number } };

/** How vehicles arrive. */
export type ArrivalsModel = (SteadyModel | ScheduleModel) & {
  /** The number of vehicles that were counted. Without it, the demand is taken as known. */
  observed?: number;
  /** Where the figures come from, for a report. */
  source?: string;
};

interface ArrivalsDefinition {
  readonly type: ArrivalsModel["type"];
  readonly keys: readonly string[];
  /** `booths` is the length of the lane, which bounds the number of phases. */
  read(fields: Fields, booths: number, layout: Layout): Plaza["arrivals"];
}

const ARRIVALS: readonly ArrivalsDefinition[] = [
  {
    type: "poisson",
    keys: ["rate"],
    read(fields) {
      const rate = fields.rate("rate");
      return within(fields.path, () => MarkovianArrivalProcess.poisson(rate));
    },
  },
  {
    type: "map",
    keys: ["D0", "D1"],
    read(fields, booths) {
      checkLaneSize(booths, fields.size("D0"));
      const D0 = fields.matrix("D0");
      const D1 = fields.matrix("D1", "D0");
      return within(fields.path, () => new MarkovianArrivalProcess(D0, D1));
    },
  },
  {
    type: "mmpp",
    keys: ["generator", "rates"],
    read(fields, booths) {
      checkLaneSize(booths, fields.size("generator"));
      const generator = fields.matrix("generator");
      const rates = fields.list("rates", "rate", "nonnegative", "generator");
      return within(fields.path, () => MarkovianArrivalProcess.mmpp(generator, rates));
    },
  },
  {
    type: "renewal",
    keys: ["headway"],
    read(fields, booths) {
      const headway = readLaw(fields.child("headway"), "headway", []);
      const { phaseType } = headway;
      if (!phaseType)
        return { rate: 1 / headway.mean, headway, dispersion: headway.variance / headway.mean ** 2 };
      checkLaneSize(booths, phaseType.order);
      return within(fields.path, () => MarkovianArrivalProcess.renewal(phaseType.build()));
    },
  },
  {
    type: "schedule",
    keys: ["periods", "start", "file", "bursts"],
    read(fields, _, layout) {
      const given = fields.has("bursts") ? fields.child("bursts") : null;
      const bursts = given && (readArrivals(given, layout, ARRIVALS.slice(0, -1)) as SteadyArrivals);
      if (bursts && !(bursts.rate < Infinity)) throw fields.problem("bursts", "has only gaps of 0.");
      return readSchedule(
        fields,
        layout,
        bursts && isMarkovian(bursts) && bursts.order === 1 ? null : bursts,
      );
    },
  },
];

/** Reads a model's `arrivals`. */
export function readArrivals(fields: Fields, layout: Layout, types = ARRIVALS): Plaza["arrivals"] {
  const definition = fields.choice("type", types);
  fields.allowOnly(["type", ...definition.keys, "observed", "source"], `type ${definition.type}`);
  fields.observed();
  const arrivals = definition.read(
    fields,
    Math.max(...layout.groups.map(({ booths }) => booths.length)),
    layout,
  );
  // Phases that are left for good have no part in the steady state, and the methods need an irreducible process.
  return isMarkovian(arrivals) ? arrivals.trimmed() : arrivals;
}
