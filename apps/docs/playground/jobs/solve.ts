import { dayTable, pageOf, resultPage } from "@phasetype/files/tables";
import {
  describeModel,
  evaluate,
  type Model,
  type ModelDescription,
  simulateVehicles,
  UnstableError,
  type Vehicle,
} from "@phasetype/tollbooth";
import type { Draft } from "../data-files.js";
import type { Problem } from "../model-text.js";
import { dayTiles, overloadOf, steadyTiles, type Tile } from "./headline.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { problemOf } from "./serve.js";
import { forPage, MOST_ROWS, type Shown, shown } from "./shown.js";

/** What a model comes to: its figures, or the reason why it has none. */
export interface Outcome {
  lane?: ModelDescription;
  tiles?: Tile[];
  isSimulated?: boolean;
  page?: Shown;
  problem?: Problem;
  warnings?: string[];
}

interface Solved {
  traffic: { lane: ModelDescription; vehicles: Vehicle[] } | null;
  capacity: number;
  outcome: Outcome;
}

/** The picture plays this many vehicles, then starts again. */
const VEHICLES = 3000;

/** Sends the parts of a solution, the quickest first. */
export const solve: Job<Draft, Solved> = async (draft, { send, search }) => {
  const { model, warnings } = await modelOf(draft);
  const lane = describeModel(model);
  send({ traffic: lane.needs === "simulateDay" ? null : { lane, vehicles: vehiclesOf(model) } });
  const said = (...others: string[][]) => [warnings, ...others].flat().map(forPage);
  try {
    const found = (await evaluate(model, search)).toJSON();
    const known = { lane, isSimulated: found.method === "simulation" };
    if ("periods" in found) {
      const page = shown(pageOf(dayTable(found, lane), MOST_ROWS));
      return send({
        outcome: {
          ...known,
          page,
          tiles: dayTiles(found, lane),
          warnings: said(overloadOf(found.overall, lane), found.warnings),
        },
      });
    }
    const doubts = said(overloadOf(found, lane), "warnings" in found ? found.warnings : []);
    send({
      capacity: found.capacity,
      outcome: {
        ...known,
        page: shown(resultPage(found, lane)),
        tiles: steadyTiles(found, lane),
        warnings: doubts,
      },
    });
  } catch (error) {
    if (!(error instanceof UnstableError)) throw error;
    send({ capacity: error.capacity, outcome: { lane, warnings, problem: problemOf(error) } });
  }
};

function vehiclesOf(model: Model): Vehicle[] {
  const vehicles: Vehicle[] = [];
  for (const vehicle of simulateVehicles(model, { seed: 1, includeLost: true }))
    if (vehicles.push(vehicle) === VEHICLES) break;
  return vehicles;
}
