/** Finding one's way in a model, which may be half typed or wrong in any way. */

export type Path = readonly (string | number)[];

export type Entry = Record<string, unknown>;

export function isEntry(value: unknown): value is Entry {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function typeOf(entry: Entry): string {
  return typeof entry.type === "string" ? entry.type.trim().toLowerCase() : "";
}

/** The value at a path, or undefined where the model has none. */
export function partAt(model: unknown, path: Path): unknown {
  return path.reduce(
    (part, step) => (typeof part === "object" ? (part as Entry | null)?.[step] : undefined),
    model,
  );
}

/** The entries of a list, or none where it is not a list of entries. */
export function entriesIn(list: unknown): Entry[] {
  return Array.isArray(list) && list.every(isEntry) ? list : [];
}

export const isDay = (model: unknown): boolean =>
  isEntry(model) && isEntry(model.arrivals) && typeOf(model.arrivals) === "schedule";

/** How many booths an entry stands for. One with a count that is not valid is taken as one. */
export function countOf({ count }: Entry): number {
  return Number.isInteger(Number(count)) && Number(count) > 0 ? Number(count) : 1;
}

/** What a list of booths calls its entries: "Booth 1", "Booths 2–4". */
export function titlesOf(booths: readonly Entry[]): string[] {
  let last = 0;
  return booths.map((booth) => {
    const first = last + 1;
    last += countOf(booth);
    return last > first ? `Booths ${first}–${last}` : `Booth ${first}`;
  });
}

/** Every list of booths in a model, with the name of the group or the later stop that it belongs to. */
export function boothListsOf(model: unknown): { path: Path; booths: Entry[]; owner?: string }[] {
  const owned = (key: string, noun: string, first: number) =>
    entriesIn(partAt(model, [key])).map(({ name }, i) => ({
      path: [key, i, "booths"],
      owner: String(name ?? `${noun} ${i + first}`),
    }));
  return [{ path: ["booths"] }, ...owned("lanes", "group", 1), ...owned("then", "stop", 2)]
    .map((list) => ({ ...list, booths: entriesIn(partAt(model, list.path)) }))
    .filter(({ booths }) => booths.length > 0);
}
