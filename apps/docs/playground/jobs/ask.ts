import {
  countsInWords,
  dayTable,
  PLUS_MINUS,
  pageOf,
  sizeTable,
  type Table,
  targetsInWords,
  withPlan,
  worded,
  wordedChart,
  wordsOf,
} from "@phasetype/files/tables";
import {
  describeModel,
  type Model,
  type ModelDescription,
  planDay,
  type ScheduleModel,
  size,
  type TargetOptions,
} from "@phasetype/tollbooth";
import { type Chart, dayChart } from "@phasetype/tollbooth/plots";
import type { Draft } from "../data-files.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { forPage, type Shown, shown } from "./shown.js";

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

type Options = TargetOptions & { vary: string; minimize?: string; confidence?: string; ranges?: boolean };

/** Finds the fewest or the cheapest booths, lanes or places, or for a schedule the plan of its day. */
export const ask: Job<{ draft: Draft } & Options, { answer: Answer }> = async (
  { draft, ...options },
  { send, search },
) => {
  const { model } = await modelOf(draft);
  const isDay = "periods" in model.arrivals;
  const ranges = options.confidence !== undefined;
  send({ answer: await (isDay ? plan : fewest)(model, { ...options, ...search, ranges }) });
  // How sure each row is takes far longer than the answer, and does not change it.
  if (!isDay && !ranges && describeModel(model).observed && options.targets?.length)
    send({ answer: await fewest(model, { ...options, ...search }) });
};

/** The caveats stand beside the sentence, and so not again among the notes. What ± means is only a note. */
function answerOf<Row>(
  { answer, caveats, notes, ...table }: Table<Row>,
  lane: ModelDescription,
  warnings: string[] = [],
) {
  const say = wordsOf(lane);
  const doubts = caveats.filter((caveat) => !caveat.includes(PLUS_MINUS));
  const rest = {
    answer: "",
    caveats: [...doubts.filter((doubt) => doubt !== answer), ...warnings].map(say),
    notes: notes.filter((note) => !doubts.includes(note)),
  };
  return { sentence: forPage(say(answer)), page: shown(worded(pageOf({ ...table, ...rest }), lane), lane) };
}

async function fewest(model: Model, options: Options): Promise<Answer> {
  const lane = describeModel(model);
  const found = await size(model, options);
  const layouts = found.layouts.map((row) => {
    const counts = row.counts ?? Object.fromEntries(found.vary.map((name) => [name, row[name as "booths"]]));
    return { label: wordsOf(lane)(countsInWords(counts).replace(" and ", " of ")), counts };
  });
  return { ...answerOf(sizeTable(found, lane), lane), layouts };
}

async function plan(model: Model, options: Options): Promise<Answer> {
  const lane = describeModel(model);
  const day = (await planDay(model, options)).toJSON();
  const table = dayTable(day, lane);
  const answer = day.plan.meets
    ? table.answer
    : `No plan can meet ${targetsInWords(day.plan.targets, day.unit)} all day`;
  return {
    ...answerOf({ ...table, answer }, lane, day.warnings),
    layouts: [],
    ...(day.plan.meets && {
      plan: withPlan(model, day).arrivals as ScheduleModel,
      chart: wordedChart(dayChart(day, { show: "plan" }), wordsOf(lane)),
    }),
  };
}
