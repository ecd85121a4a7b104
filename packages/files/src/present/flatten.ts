import type { Cell } from "./columns.js";

/**
 * One row for each value of a result: its path and the value. Entries of a list are `booths[0]`, or
 * `pmf(0)` and `tail(60)` with the count or the time that they belong to.
 */
export function flatten(result: object, at: readonly number[] = []): Cell[][] {
  const rows: Cell[][] = [];
  const entryOf = (path: string, i: number) =>
    path.endsWith(".pmf") ? `${path}(${i})` : path.endsWith(".tail") ? `${path}(${at[i]})` : `${path}[${i}]`;
  const visit = (value: unknown, path: string): void => {
    if (Array.isArray(value)) {
      for (const [i, item] of value.entries()) visit(item, entryOf(path, i));
    } else if (typeof value === "object" && value !== null) {
      for (const [key, item] of Object.entries(value)) visit(item, path ? `${path}.${key}` : key);
    } else if (value !== undefined) rows.push([path, value as Cell]);
  };
  visit(result, "");
  return rows;
}

/** The number at a path such as `time.waiting.p95` in the JSON of a result, or null. */
export function valueAt(figures: object, path: string): number | null {
  const value = path
    .split(".")
    .reduce<unknown>((node, key) => (node as Record<string, unknown> | undefined)?.[key], figures);
  return typeof value === "number" ? value : null;
}
