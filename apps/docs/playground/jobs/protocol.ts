/** What the page and its workers say to each other. */
import type { SearchOptions } from "@phasetype/tollbooth";
import type { Problem } from "../model-text.js";

export interface Context<Output> {
  /** Hands over a part of the output as soon as it is ready. */
  send(part: Partial<Output>): void;
  /** For the library's searches. */
  search: Required<SearchOptions>;
}

/** Work that is done off the main thread. Its input and output are plain data. */
export type Job<Input, Output> = (input: Input, context: Context<Output>) => Promise<void>;

export type Report<Output> =
  | { kind: "taken" }
  | { kind: "part"; part: Partial<Output> }
  | { kind: "progress"; share: number }
  | { kind: "done"; problem?: Problem };

/** A request without a job only ends the running one, which then sends what it has found so far. */
export interface Request {
  id: number;
  job?: { name: string; input: unknown };
}

export interface Reply<Output> {
  id: number;
  report: Report<Output>;
}
