// Names that earlier releases gave to what `size` and `createWorker` do.
import { createWorker } from "./create-worker.js";
import type { Model } from "./model/schema.js";
import { checkOptions } from "./options.js";
import type { JudgedRow } from "./search/rows.js";
import { type SizeOptions, type SizeResult, size, type TargetOptions, type Unmet } from "./search/size.js";
import type { Task, TaskResult, Workers } from "./workers.js";

type Search = Pick<SizeResult, "method" | "withinNoise" | "unit" | "targets">;

export type SizeRow = JudgedRow & { gain: number };
export type LayoutRow = JudgedRow & { lanes: number };
export type Sizing = Search & {
  booths: number | null;
  maxBooths: number;
  unmet: Unmet | null;
  rows: SizeRow[];
};
export type LayoutSearch = Search & {
  unmet: { reason: "bound" | "settled" | "limit"; targets: string[] } | null;
  rows: LayoutRow[];
};
export type RoomSizing = LayoutSearch & { room: number | null; maxRoom: number };
export type PlazaSizing = LayoutSearch & { lanes: number | null; maxLanes: number };
export type Layouts = LayoutSearch & { layouts: LayoutRow[]; maxLanes: number; maxBooths: number };
export type RoomOptions = TargetOptions & { maxRoom?: number };
export type PlazaOptions = TargetOptions & { maxLanes?: number };

const sizing =
  <Found>(vary: string, ...limits: (keyof SizeOptions)[]) =>
  async (model: Model, options: SizeOptions): Promise<Found> => {
    const names = [
      "targets",
      "seed",
      "vehicles",
      "confidence",
      "ranges",
      "draws",
      "workers",
      ...limits,
    ] as const;
    checkOptions(options, names);
    const own = Object.fromEntries(
      [...names, "onProgress" as const, "signal" as const].map((name) => [name, options?.[name]]),
    );
    return (await size(model, { ...own, targets: options?.targets, vary })) as Found;
  };

/** @deprecated Use `size`. */
export const sizeLane: (model: Model, options: SizeOptions) => Promise<Sizing> = sizing(
  "booths",
  "maxBooths",
);
/** @deprecated Use `size` with `vary: "room"`. */
export const sizeRoom: (model: Model, options: RoomOptions) => Promise<RoomSizing> = sizing(
  "room",
  "maxRoom",
);
/** @deprecated Use `size` with `vary: "lanes"`. */
export const sizePlaza: (model: Model, options: PlazaOptions) => Promise<PlazaSizing> = sizing(
  "lanes",
  "maxLanes",
);
/** @deprecated Use `size` with `vary: ["lanes", "booths"]`. */
export const findLayouts: (model: Model, options: PlazaOptions & SizeOptions) => Promise<Layouts> = sizing(
  "lanes,booths",
  "maxLanes",
  "maxBooths",
);

/** @deprecated Use `createWorker`. */
export const createDayWorker = createWorker;
/** @deprecated Use `createWorker`. */
export const createOrderWorker = createWorker;
export type {
  Task as DayTask,
  Task as OrderTask,
  TaskResult as DayTaskResult,
  TaskResult as OrderTaskResult,
  Workers as DayWorkers,
  Workers as OrderWorkers,
};
