import { orderPage, worded } from "@phasetype/files/tables";
import { describeModel, rankOrders } from "@phasetype/tollbooth";
import { type Chart, orderChart } from "@phasetype/tollbooth/plots";
import type { Draft } from "../data-files.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { type Shown, shown } from "./shown.js";

interface Ranked {
  page: Shown;
  /** The best order, where it gains on the present one. */
  better?: number[];
  chart?: Chart;
}

export const order: Job<{ draft: Draft; minimize: string; of?: string }, Ranked> = async (
  { draft, ...options },
  { send, search },
) => {
  const { model } = await modelOf(draft);
  const ranking = await rankOrders(model, { ...options, ...search });
  const lane = describeModel(model);
  const { best, given, evaluated } = ranking;
  send({
    page: shown(worded(orderPage(ranking, lane), lane)),
    better: best[0].value < given.value * (1 - 1e-9) ? best[0].order : undefined,
    chart: evaluated > 1 ? orderChart(ranking) : undefined,
  });
};
