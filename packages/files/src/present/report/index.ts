/**
 * The report on a model, as one self-contained HTML page. This entry needs `@observablehq/plot`, an optional peer
 * dependency.
 *
 * @module
 */
import { checkOptions } from "@phasetype/linalg";
import type { Model, PlanOptions, Workers } from "@phasetype/tollbooth";
import { type Findings, study } from "@phasetype/tollbooth/plots";
import { assumptions, listing } from "./basis.js";
import { changes } from "./changes.js";
import { dayBody } from "./day.js";
import { booths, waitsAndQueues } from "./detail.js";
import { type Figure, figuresIn } from "./figure.js";
import { type Body, page } from "./page.js";
import { summary } from "./summary.js";
import { flow, layout } from "./words.js";

export { usesOrderWorkers } from "@phasetype/tollbooth/plots";

/** Options of {@link createReport}. Those of `planDay` are for a schedule: with `targets`, the page shows its plan. */
export interface ReportOptions extends Partial<PlanOptions> {
  /** The default is "A lane of booths". */
  title?: string;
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

/**
 * Solves or simulates a model, and writes its figures, charts and assumptions as a page with no script in it.
 *
 * @throws InputError for a faulty model or option.
 * @throws UnstableError for steady demand beyond the capacity, where the room has no end.
 */
export async function createReport(model: Model, options: ReportOptions = {}): Promise<Report> {
  const names = ["title", "document", "program", "workers", "orderWorkers", "onProgress", "signal"] as const;
  checkOptions(options, [...names, "targets", "vary", "maxBooths", "maxLanes", "days", "seed"], {
    strict: true,
  });
  const { title = "A lane of booths", document, program = "tollbooth", orderWorkers, ...run } = options;
  const figure = figuresIn(document);
  const found = await study(model, { ...run, workers: run.workers ?? orderWorkers });
  const body = "day" in found ? dayBody(model, found.lane, found.day, figure) : steadyBody(found, figure);
  return { html: page(body, title, program), warnings: found.warnings };
}

function steadyBody(findings: Findings, figure: Figure): Body {
  const { lane, result } = findings;
  return {
    subject: `Capacity, waits and queues of ${layout(lane)}, at ${flow(lane.arrivalRate, lane.unit)}`,
    sections: [
      summary(findings),
      ...[waitsAndQueues, booths, changes].map((section) => section(findings, figure)),
      assumptions(findings),
      listing(findings),
    ],
    method:
      result.method === "simulation"
        ? ["Simulated", `with seed ${result.seed}`]
        : ["Calculated, not simulated,", `(method: ${result.method})`],
  };
}
