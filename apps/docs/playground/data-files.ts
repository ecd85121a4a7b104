/** The data files that a model names. They stay in this browser. */
import { boothListsOf, isEntry } from "./entries.js";

/** By the path that the model gives. */
export type Files = ReadonlyMap<string, File>;

/** A model as its text has it, not yet checked. */
export interface Draft {
  value: unknown;
  files: Files;
}

export function namedFiles(model: unknown): string[] {
  if (!isEntry(model)) return [];
  const booths = boothListsOf(model).flatMap((list) => list.booths);
  const parts = [model.arrivals, ...booths, ...booths.flatMap(({ byClass }) => Object.values(byClass ?? {}))];
  const paths = parts.flatMap((part) =>
    isEntry(part) && (part.type === "empirical" || part.type === "schedule") && typeof part.file === "string"
      ? part.file.replaceAll("\\", "/")
      : [],
  );
  return [...new Set(paths)].filter((path) => path.trim() !== "");
}

/** The first of these paths that ends in the file's name. A page is not told a file's folder. */
export function pathFor({ name }: File, paths: readonly string[]): string | undefined {
  const key = (text: string) => text.normalize().toLowerCase();
  return paths.find((path) => key(`/${path}`).endsWith(key(`/${name}`)));
}

/** A path for a model to name this file by, which no other file has. */
export function freePath(file: File, files: Files): string {
  let path = file.name;
  for (let copy = 2; (files.get(path) ?? file) !== file; copy++) path = `${copy}/${file.name}`;
  return path;
}

/** A copy that stays readable when the file on the disk is changed or moved. */
export async function snapshotOf(file: File): Promise<File> {
  return new File([await new Response(file.stream()).blob()], file.name, { lastModified: file.lastModified });
}
