import { formatEstimate, valueAt } from "@phasetype/files/tables";
import { describeMeasure, evaluate } from "@phasetype/tollbooth";
import { modelsOf, type Named } from "./model.js";
import type { Job } from "./protocol.js";
import { type Shown, shown } from "./shown.js";

const MEASURES = [
  "capacity",
  "time.waiting.mean",
  "time.waiting.p95",
  "queue.waiting.mean",
  "probability.lost",
];

export const compare: Job<Named[], { page: Shown }> = async (drafts, { send, search }) => {
  const columns: string[][] = [];
  for (const model of await modelsOf(drafts)) {
    const found = (await evaluate(model, search)).toJSON();
    const figures = "overall" in found ? found.overall : found;
    const interval = (path: string) => ("intervals" in figures ? figures.intervals[path] : null);
    columns.push(
      MEASURES.map((path) =>
        formatEstimate(valueAt(figures, path), interval(path), describeMeasure(path).kind, found.unit),
      ),
    );
  }
  const head = ["", ...drafts.map(({ name }) => name)];
  const rows = MEASURES.map((path, i) => [
    describeMeasure(path).label,
    ...columns.map((column) => column[i]),
  ]);
  send({ page: shown({ sections: [{ head, rows }], csv: () => [head, ...rows], caveats: [] }) });
};
