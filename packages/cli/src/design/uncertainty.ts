import { describeModel, type Model, type Uncertainty, uncertainty } from "@phasetype/tollbooth";
import { warn, withProgress } from "../output/index.js";

/** How sure the data make a model's figures, as a field to add to them. Nothing where it has no measurements behind it. */
export async function rangesOf(
  model: Model,
  {
    ranges = true,
    seed,
    workers: asked,
    json,
    csv,
  }: { ranges?: boolean; seed?: number; workers?: number; json?: boolean; csv?: boolean },
): Promise<{ uncertainty?: Uncertainty }> {
  if (!ranges || !describeModel(model).observed) return {};
  const { withThreads } = await import("../threads/pool.js");
  const found = await withProgress("Ranges", (search) =>
    withThreads(model, asked, (workers) => uncertainty(model, { seed, workers, ...search })),
  );
  if (json || csv) for (const warning of found.warnings) warn(warning);
  return { uncertainty: found };
}
