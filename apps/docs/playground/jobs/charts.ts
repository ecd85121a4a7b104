import { wordedChart, wordsOf } from "@phasetype/files/tables";
import { describeModel, evaluate, type Model, type SearchOptions, UnstableError } from "@phasetype/tollbooth";
import {
  boothChart,
  boothCountChart,
  type Chart,
  dayChart,
  demandChart,
  queueChart,
  serviceChart,
  timeChart,
} from "@phasetype/tollbooth/plots";
import type { Draft } from "../data-files.js";
import type { Problem } from "../model-text.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { problemOf } from "./serve.js";
import { thinned } from "./thinned.js";

async function makersOf(model: Model, search: SearchOptions): Promise<(() => Chart | Promise<Chart>)[]> {
  const quietly = { signal: search.signal };
  const sweeps = [() => demandChart(model, quietly), () => boothCountChart(model, quietly)];
  const result = await evaluate(model, search).catch((error) => {
    if (!(error instanceof UnstableError)) throw error;
  });
  // The sweeps of an unstable lane show what would make it stable.
  if (!result) return sweeps;
  if ("periods" in result) {
    const day = result.toJSON();
    return (["demand", "plan", "wait", "queue"] as const).map((show) => () => dayChart(day, { show }));
  }
  return [
    () => timeChart(result),
    () => queueChart(result),
    () => boothChart(result),
    () => serviceChart(model),
    ...sweeps,
    ...(result.method === "simulation" ? [] : [() => timeChart(result, { curve: "density" })]),
  ];
}

/** Sends each chart as it is ready, or why it cannot be made, under its place on the page. */
export const charts: Job<Draft, Record<number, Chart | Problem>> = async (draft, { send, search }) => {
  const { model } = await modelOf(draft);
  const makers = await makersOf(model, search);
  const say = wordsOf(describeModel(model));
  const finish = (chart: Chart) => wordedChart(thinned(chart), say);
  for (const [place, make] of makers.entries()) {
    await new Promise((resolve) => setTimeout(resolve));
    search.signal.throwIfAborted();
    send({ [place]: await Promise.resolve().then(make).then(finish).catch(problemOf) });
  }
};
