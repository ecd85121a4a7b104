/**
 * The report on a model, as one self-contained HTML page. This entry needs `@observablehq/plot`, an optional peer
 * dependency.
 *
 * @module
 */
import { checkOptions, InputError } from "@phasetype/linalg";
import type { Model, Workers } from "@phasetype/tollbooth";
import { type StudyOptions, study } from "@phasetype/tollbooth/plots";
import { wordsOf } from "../words.js";
import { bodyOf } from "./body.js";
import { figuresIn } from "./figure.js";
import { page } from "./page.js";

export { usesOrderWorkers } from "@phasetype/tollbooth/plots";

/** Options of {@link createReport}. Those of a search say what the study is to find. */
export interface ReportOptions extends StudyOptions {
  /** The default is the model's name, or "A lane of booths". */
  title?: string;
  /** Shown under the title, as they are written. */
  project?: string;
  author?: string;
  date?: string;
  /** The default follows from the targets and the alternatives. */
  question?: string;
  /** Where to draw the charts. Node and workers have no document of their own: pass one from linkedom or jsdom. */
  document?: Document;
  /** What the footer calls the program. The default is "tollbooth". */
  program?: string;
  /** @deprecated Use `workers`. */
  orderWorkers?: Workers;
}

/** A report, and what it leaves out or doubts. The page says the same. */
export interface Report {
  html: string;
  warnings: string[];
}

const TEXTS = ["title", "project", "author", "date", "question", "program"] as const;
const SEARCH = [
  "targets",
  "minimize",
  "vary",
  "block",
  "confidence",
  "maxBooths",
  "maxLanes",
  "ranges",
  "days",
  "seed",
] as const;

/**
 * Writes the study of a model, or of several alternatives, as a page with no script in it: the question, the
 * recommendation and how sure it is, and then the drawing, the charts, the data and the assumptions.
 *
 * @throws InputError for a faulty model or option.
 * @throws UnstableError for one model whose steady demand is beyond its capacity, where the room has no end.
 */
export async function createReport(
  model: Model | readonly Model[],
  options: ReportOptions = {},
): Promise<Report> {
  checkOptions(
    options,
    [...TEXTS, ...SEARCH, "document", "workers", "orderWorkers", "onProgress", "signal"],
    { strict: true },
  );
  const stray = TEXTS.find((name) => !["string", "undefined"].includes(typeof options[name]));
  if (stray) throw new InputError(`${stray} must be text.`, { path: [stray] });
  const {
    title,
    project,
    author,
    date,
    question,
    document,
    program = "tollbooth",
    orderWorkers,
    ...run
  } = options;
  const models = [model].flat();
  const found = await study(models, { ...run, workers: run.workers ?? orderWorkers });
  const { lane } = found.subject;
  const say = wordsOf(lane);
  const cover = {
    title: title ?? (models.length > 1 ? "A study of alternatives" : (lane.name ?? say("A lane of booths"))),
    project,
    author,
    date,
  };
  const body = bodyOf(found, question, figuresIn(document, say), say);
  return { html: page(body, cover, program, say), warnings: found.warnings };
}
