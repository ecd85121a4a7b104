// Which sections a study has, in their order.
import type { Study } from "@phasetype/tollbooth/plots";
import { countsInWords } from "../site.js";
import { assumptions, listing } from "./basis.js";
import { changes } from "./changes.js";
import { check, inputs } from "./data.js";
import { atLargest, dayHeadline, daySummary, throughTheDay } from "./day.js";
import { booths, waitsAndQueues } from "./detail.js";
import { drawing } from "./drawing.js";
import type { Figure } from "./figure.js";
import { alternatives, answer, differencesOf, sureness } from "./front.js";
import { type Content, html, own } from "./html.js";
import type { Body } from "./page.js";
import { headline, summary } from "./summary.js";
import { counted, flow, layout, placeOf } from "./words.js";

type Say = (text: string) => string;

/** The parts that differ between steady demand and a day. */
interface Parts extends Pick<Body, "subject" | "method"> {
  lane: Study["subject"]["lane"];
  figures?: Parameters<typeof sureness>[1];
  tiles?: Content;
  site?: Content;
  details?: Content[];
  command: string;
}

function partsOf(
  { subject: { model, lane }, steady, day, uncertainty }: Study,
  figure: Figure,
  say: Say,
): Parts {
  if (day) {
    const { days, seed, periods, overall } = day.day;
    const [json, largest] = [day.day.toJSON(), atLargest(lane, day.day)];
    const queues = {
      figures: json.overall,
      reach: overall.longestReach.p95,
      label: "95% longest queue",
      when: "on 95% of days, with the most that is ever open",
    };
    return {
      subject: `Demand, waits and queues through a day of ${counted(periods.length, "period")}`,
      method: ["Simulated", `over ${counted(days, "day")}, with seed ${seed}`],
      lane: largest,
      figures: { ...json.overall, unit: json.unit },
      tiles: dayHeadline(lane, day.day),
      site: [drawing(largest, queues, say), daySummary(lane, day.day)],
      details: [throughTheDay(lane, json, day.charts, figure)],
      command: `day --days ${days} --seed ${seed}`,
    };
  }
  const subject = `Capacity, waits and queues of ${layout(lane)}, at ${flow(lane.arrivalRate, lane.unit)}`;
  if (!steady) return { subject, method: ["Calculated", "from the models"], lane, command: "solve" };
  const { result } = steady;
  const json = { ...result.toJSON(), uncertainty };
  const isRun = result.method === "simulation";
  return {
    subject,
    method: isRun
      ? ["Simulated", `with seed ${result.seed}`]
      : ["Calculated, not simulated,", `(method: ${result.method})`],
    lane,
    figures: json,
    tiles: headline(lane, steady, json),
    site: [
      drawing(
        lane,
        {
          figures: json,
          reach: result.queue.reach?.p95 ?? 0,
          label: "95% queue",
          when: "for 95% of the time",
        },
        say,
      ),
      summary(lane, steady, json),
    ],
    details: [
      changes(lane, steady, figure),
      waitsAndQueues(lane, steady, json, figure),
      booths(model, lane, steady, json, figure),
    ],
    command: isRun && result.seed !== 1 ? `solve --seed ${result.seed}` : "solve",
  };
}

/** The layouts that a search found go by what they change. */
function named(study: Study, say: Say): Study {
  const { comparison, candidates, sizing } = study;
  if (!sizing || !comparison) return study;
  const names = candidates.map(({ counts }) => (counts ? say(countsInWords(counts)) : "Present layout"));
  return {
    ...study,
    comparison: {
      ...comparison,
      alternatives: comparison.alternatives.map((own, i) => ({ ...own, name: names[i] })),
    },
  };
}

export function bodyOf(given: Study, question: string | undefined, figure: Figure, say: Say): Body {
  const study = named(given, say);
  const { candidates, subject, choice } = study;
  const parts = partsOf(study, figure, say);
  const several = candidates.length > 1 ? study.comparison : undefined;
  const names = study.comparison?.alternatives.map(({ name }) => name) ?? [""];
  const models = several ? candidates.map(({ model }) => model) : [subject.model];
  const heading = several ? own(names[choice?.index ?? 0]) : `The ${placeOf(parts.lane)}`;
  return {
    subject: several ? `${candidates.length} alternatives, side by side` : parts.subject,
    method: several ? ["Compared", "on the same vehicles and the same data"] : parts.method,
    sections: [
      answer(study, question),
      several ? alternatives(study, several) : parts.tiles,
      sureness(study, several ? undefined : parts.figures),
      parts.site &&
        html`<section class="${several ? "overleaf" : ""}"><h2>${heading}${several && html`, in detail`}</h2>${parts.site}</section>`,
      several && differencesOf(several),
      ...(parts.details ?? []),
      inputs(candidates, names),
      check(candidates.find(({ survey }) => survey) ?? subject),
      assumptions(subject.model, parts.lane),
      listing(models, names, several ? "compare" : parts.command),
    ],
  };
}
