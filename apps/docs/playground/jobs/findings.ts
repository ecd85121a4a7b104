/** What the page shows of a data file. */
import type { DataOptions, SheetPreview, Source } from "@phasetype/files";
import type { Chart } from "@phasetype/tollbooth/plots";
import type { Entry } from "../entries.js";

export type Holding = "service" | "demand" | "lane";

/** A booth's law or a model's arrivals, for the user to take. */
export interface Offer {
  name: string;
  /** Under the `head` of the findings. */
  cells: string[];
  /** Without `values` or `periods` where they are too many for the model's text, which then names the file. */
  entry: Entry;
  /** The options to read that file with. */
  fromFile?: DataOptions;
  /** Those that hold only if it is taken. */
  warnings?: string[];
}

export interface Findings {
  sheets: SheetPreview[];
  summary: string;
  notes: string[];
  warnings: string[];
  hasSuspects: boolean;
  /** Its series after the first are named as the offers that they draw. */
  chart: Chart;
  head: string[];
  offers: Offer[];
  /** The name of the offer to start with. */
  advised: string;
  /** How to read the offers' figures. */
  key: string;
  /** Of a sheet of three times: the whole model, and its mean waits beside the one that was seen. */
  checked: { text: string; waits: string[][]; verdict?: string };
}

export interface Reading {
  source: Source;
  /** As the user set them, and as a model may hold them. */
  chosen: DataOptions;
  options: DataOptions;
  send(part: Partial<Findings>): void;
}
