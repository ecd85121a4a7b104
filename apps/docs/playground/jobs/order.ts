import { lossNotes, orderPage, valueAt, worded, wordsOf } from "@phasetype/files/tables";
import { describeModel, evaluate, type Model, rankOrders } from "@phasetype/tollbooth";
import { type Chart, orderChart } from "@phasetype/tollbooth/plots";
import type { Draft } from "../data-files.js";
import { countOf, type Entry, entriesIn, type Path, partAt } from "../entries.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { type Shown, shown } from "./shown.js";

interface Ranked {
  page: Shown;
  /** The best order, where it gains on the present one. */
  better?: number[];
  chart?: Chart;
}

function inOrder(model: Model, list: Path, order: readonly number[]): Model {
  const copy = structuredClone(model);
  const booths = entriesIn(partAt(copy, list)).flatMap((booth) =>
    Array<Entry>(countOf(booth)).fill({ ...booth, count: 1 }),
  );
  (partAt(copy, list.slice(0, -1)) as Entry).booths = order.map((number) => booths[number - 1]);
  return copy;
}

/** `list` is the path of the booths that `of` names. */
export const order: Job<{ draft: Draft; list: Path; minimize: string; of?: string }, Ranked> = async (
  { draft, list, ...options },
  { send, search },
) => {
  const { model } = await modelOf(draft);
  const ranking = await rankOrders(model, { ...options, ...search });
  const lane = describeModel(model);
  const { best, given, evaluated } = ranking;
  const figures =
    lane.room === undefined ? {} : (await evaluate(inOrder(model, list, best[0].order))).toJSON();
  const caveats = lossNotes([valueAt(figures, "probability.lost")], []).map((note) =>
    wordsOf(lane)(note.replace(/ To hold that down.*/, "")),
  );
  send({
    page: shown(worded({ ...orderPage(ranking, lane), caveats }, lane), lane),
    better: best[0].value < given.value * (1 - 1e-9) ? best[0].order : undefined,
    chart: evaluated > 1 ? orderChart(ranking) : undefined,
  });
};
