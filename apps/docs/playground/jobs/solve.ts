import { type DayResult, dayPage, resultPage, type SteadyResult, wordsOf } from "@phasetype/files/tables";
import {
  describeModel,
  evaluate,
  type Model,
  type ModelDescription,
  simulateVehicles,
  UnstableError,
  uncertainty,
  type Vehicle,
} from "@phasetype/tollbooth";
import type { Draft } from "../data-files.js";
import type { Problem } from "../model-text.js";
import { dayTiles, overloadOf, steadyTiles, type Tile } from "./headline.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { problemOf } from "./serve.js";
import { forPage, type Shown, shown } from "./shown.js";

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

/** Sends the parts of a solution, the quickest first. The ranges come last, as they take 200 solutions more. */
export const solve: Job<Draft, Solved> = async (draft, { send, search }) => {
  const { model, warnings } = await modelOf(draft);
  const lane = describeModel(model);
  send({ traffic: lane.needs === "simulateDay" ? null : { lane, vehicles: vehiclesOf(model) } });
  try {
    const found = (await evaluate(model, search)).toJSON();
    send({
      outcome: outcomeOf(found, lane, warnings),
      ...("capacity" in found && { capacity: found.capacity }),
    });
    if (lane.observed)
      send({
        outcome: outcomeOf({ ...found, uncertainty: await uncertainty(model, search) }, lane, warnings),
      });
  } catch (error) {
    if (!(error instanceof UnstableError)) throw error;
    const problem = { ...problemOf(error), message: wordsOf(lane)(error.message) };
    send({ capacity: error.capacity, outcome: { lane, warnings, problem } });
  }
};

function outcomeOf(found: SteadyResult | DayResult, lane: ModelDescription, warnings: string[]): Outcome {
  const say = wordsOf(lane);
  const [page, tiles, whole] =
    "periods" in found
      ? [dayPage(found, lane), dayTiles(found, lane), found.overall]
      : [resultPage(found, lane), steadyTiles(found, lane), found];
  const doubts = [...overloadOf(whole, lane), ...("warnings" in found ? found.warnings : [])];
  return {
    lane,
    isSimulated: found.method === "simulation",
    page: shown(page, lane),
    tiles: tiles.map((tile) => ({ ...tile, note: tile.note && say(tile.note) })),
    warnings: [...warnings, ...doubts.map(say)].map(forPage),
  };
}

function vehiclesOf(model: Model): Vehicle[] {
  const vehicles: Vehicle[] = [];
  for (const vehicle of simulateVehicles(model, { seed: 1, includeLost: true }))
    if (vehicles.push(vehicle) === VEHICLES) break;
  return vehicles;
}
