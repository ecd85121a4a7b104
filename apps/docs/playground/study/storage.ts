/**
 * Keeps studies in the browser. Text is written at once, so that a reload straight after a keystroke loses nothing:
 * a tab's history to its session, and each edited study under a key of its own, so that two tabs never overwrite each
 * other. Data files are larger, and go to IndexedDB once.
 */
import { delMany, get, keys, set } from "idb-keyval";
import { fromPlain, toPlain } from "./format.js";
import { newId, type Study } from "./study.js";

export interface History {
  readonly steps: readonly Study[];
  readonly at: number;
}

const HISTORY = "tollbooth.history";
const STUDY = "tollbooth.study.";
const FILE = "tollbooth.file.";

/** Characters of history that outlast a reload. A browser gives a site about five million. */
const HISTORY_LIMIT = 1_500_000;
const MOST_STUDIES = 20;
/** A file that no study names is kept this long, since another tab's history may. */
const GRACE = 7 * 86_400_000;

const fileKeys = new WeakMap<File, string>();
const written = new WeakMap<Study, string>();
/** By the id of a copy, the saved study that it was made from. */
const originals = new Map<string, Saved>();

/** Stores a data file before a study takes it. One that cannot be stored still serves until the page is left. */
export async function storeFile(file: File): Promise<void> {
  if (fileKeys.has(file)) return;
  const key = FILE + newId();
  try {
    await set(key, file);
    fileKeys.set(file, key);
  } catch {
    // `save` tells of it.
  }
}

export function filesOf({ alternatives }: Study): File[] {
  return alternatives.flatMap(({ files }) => [...files.values()]);
}

function jsonOf(study: Study): string {
  const json =
    written.get(study) ??
    JSON.stringify({ id: study.id, study: toPlain(study, (file) => fileKeys.get(file)) });
  written.set(study, json);
  return json;
}

const keysIn = (json: string) => json.match(/tollbooth\.file\.[\w-]+/g) ?? [];

/** Studies that share a file share its object too. */
async function revive(entries: readonly { id: string; study: unknown }[]): Promise<Study[]> {
  const files = new Map<string, File>();
  for (const key of new Set(keysIn(JSON.stringify(entries)))) {
    const file = await Promise.resolve(key)
      .then(get<File>)
      .catch(() => undefined);
    if (!file) continue;
    files.set(key, file);
    fileKeys.set(file, key);
  }
  return entries.map(({ id, study }) => ({ ...fromPlain(study, (key) => files.get(key)), id }));
}

/** The steps nearest the present one that fit in `limit` characters. */
function historyJson({ steps, at }: History, limit: number): string {
  let [from, to, size] = [at, at + 1, 0];
  const fits = (step?: Study) => {
    size += step ? jsonOf(step).length : 0;
    return step !== undefined && size <= limit;
  };
  while (fits(steps[from - 1])) from--;
  while (fits(steps[to])) to++;
  return `{"at":${at - from},"steps":[${steps.slice(from, to).map(jsonOf)}]}`;
}

/** Writes the first of these values that the storage takes. */
function write(storage: () => Storage, key: string, ...values: (() => string)[]): boolean {
  return values.some((value) => {
    try {
      storage().setItem(key, value());
      return true;
    } catch {
      return false;
    }
  });
}

/**
 * @param isEdited Whether the present study is the user's work, and not only an example or a file as it was opened.
 * @returns Whether all of it is stored.
 */
export function save(history: History, isEdited: boolean): boolean {
  const study = history.steps[history.at];
  const inTab = write(
    () => sessionStorage,
    HISTORY,
    () => historyJson(history, HISTORY_LIMIT),
    () => historyJson(history, 0),
  );
  const forGood =
    !isEdited ||
    write(
      () => localStorage,
      STUDY + study.id,
      () => `{"time":${Date.now()},${jsonOf(study).slice(1)}`,
    );
  if (isEdited && forGood) dropOriginal(study.id);
  return inTab && forGood && filesOf(study).every((file) => fileKeys.has(file));
}

/** An edited copy takes the place of its original, unless another tab has gone on with that. */
function dropOriginal(copy: string): void {
  const original = originals.get(copy);
  originals.delete(copy);
  if (original && listSaved().some(({ id, time }) => id === original.id && time === original.time))
    localStorage.removeItem(STUDY + original.id);
}

export interface Saved {
  id: string;
  time: number;
  study: { title?: string };
}

/** The edited studies, the latest first. */
export function listSaved(): Saved[] {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(STUDY))
      .flatMap((key): Saved[] => {
        try {
          const saved = JSON.parse(localStorage.getItem(key) ?? "");
          return saved.study && saved.time ? [saved] : [];
        } catch {
          return [];
        }
      })
      .sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** A copy under a new id, since the tab that saved it may still be editing it. */
export async function loadSaved(saved: Saved): Promise<Study> {
  const id = newId();
  originals.set(id, saved);
  return { ...(await revive([saved]))[0], id };
}

/**
 * This tab's history, or else the latest study of any tab.
 *
 * @throws InputError where what is stored cannot be read.
 */
export async function load(): Promise<History | undefined> {
  let own: { at: number; steps: Saved[] } | null = null;
  try {
    own = JSON.parse(sessionStorage.getItem(HISTORY) ?? "null");
  } catch {
    // Storage is refused, which the first `save` tells.
  }
  if (own?.steps?.[own.at]) return { steps: await revive(own.steps), at: own.at };
  const [latest] = listSaved();
  return latest && { steps: [await loadSaved(latest)], at: 0 };
}

/** Removes the oldest studies beyond the limit, and the files that nothing has named for long. */
export async function tidy({ steps }: History): Promise<void> {
  const saved = listSaved();
  for (const { id } of saved.splice(MOST_STUDIES)) localStorage.removeItem(STUDY + id);
  const used = new Set<string>(keysIn(JSON.stringify(saved) + steps.map(jsonOf)));
  const isOld = (key: string) => Date.now() - Number.parseInt(key.slice(FILE.length), 10) > GRACE;
  await delMany(
    (await keys()).map(String).filter((key) => key.startsWith(FILE) && !used.has(key) && isOld(key)),
  );
}
