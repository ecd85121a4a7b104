import { counted } from "@phasetype/files";
import { dayTable, pageOf, sizeTable, type Table, targetsInWords, withPlan } from "@phasetype/files/tables";
import {
  describeModel,
  type Model,
  planDay,
  type ScheduleModel,
  size,
  type TargetOptions,
} from "@phasetype/tollbooth";
import { type Chart, dayChart } from "@phasetype/tollbooth/plots";
import type { Draft } from "../data-files.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { forPage, MOST_ROWS, type Shown, shown } from "./shown.js";

/** A layout that meets the targets. Its counts are named as `vary` names them. */
export interface Layout {
  label: string;
  counts: Record<string, number>;
}

export interface Answer {
  sentence: string;
  page: Shown;
  layouts: Layout[];
  /** The periods with what to open, where that meets the targets. */
  plan?: ScheduleModel;
  chart?: Chart;
}

type Options = TargetOptions & { vary: string };

/** Finds the fewest booths, lanes or places, or for a schedule the plan of its day. */
export const ask: Job<{ draft: Draft } & Options, { answer: Answer }> = async (
  { draft, ...options },
  { send, search },
) => {
  const { model } = await modelOf(draft);
  send({ answer: await ("periods" in model.arrivals ? plan : fewest)(model, { ...options, ...search }) });
};

/** The caveats stand beside the sentence, and so not again among the notes. */
function answerOf<Row>({ answer, caveats, notes, ...table }: Table<Row>, warnings: string[] = []) {
  const rest = {
    answer: "",
    caveats: [...caveats.filter((caveat) => caveat !== answer), ...warnings],
    notes: notes.filter((note) => !caveats.includes(note)),
  };
  return { sentence: forPage(answer), page: shown(pageOf({ ...table, ...rest }, MOST_ROWS)) };
}

async function fewest(model: Model, options: Options): Promise<Answer> {
  const lane = describeModel(model);
  const found = await size(model, options);
  const nouns: Record<string, string> = { lanes: "lane", booths: "booth", room: "place" };
  const layouts = found.layouts.map((row) => {
    const counts = found.vary.map((name): [string, number] => [name, Number(row[name as "booths"])]);
    return {
      label: counts.map(([name, count]) => counted(count, nouns[name])).join(" of "),
      counts: Object.fromEntries(counts),
    };
  });
  return { ...answerOf(sizeTable(found, lane)), layouts };
}

async function plan(model: Model, { vary, ...options }: Options): Promise<Answer> {
  const day = (await planDay(model, { ...options, vary: vary as "booths" | "lanes" })).toJSON();
  const table = dayTable(day, describeModel(model));
  const answer = day.plan.meets
    ? table.answer
    : `No plan can meet ${targetsInWords(day.plan.targets, day.unit)} in every period`;
  return {
    ...answerOf({ ...table, answer }, day.warnings),
    layouts: [],
    ...(day.plan.meets && {
      plan: withPlan(model, day).arrivals as ScheduleModel,
      chart: dayChart(day, { show: "plan" }),
    }),
  };
}
