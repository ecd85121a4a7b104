import { type Opener, type Source, withDataFiles } from "@phasetype/files";
import { describeModel, InputError, type Model } from "@phasetype/tollbooth";
import type { Draft } from "../data-files.js";

export async function sourceOf(file: File): Promise<Source> {
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** The model as the library takes it, with what its data files hold. */
export function modelOf({ value, files }: Draft) {
  const open: Opener = (path) => {
    const file = files.get(path);
    if (!file) throw new InputError(`${path} has not been opened.`);
    return sourceOf(file);
  };
  return withDataFiles(value, { open });
}

export type Named = Draft & { name: string };

/** The models of alternatives. Where there are several, each goes by its name, and a fault says whose it is. */
export async function modelsOf(drafts: readonly Named[]): Promise<Model[]> {
  if (drafts.length === 1) return [(await modelOf(drafts[0])).model];
  const named = async ({ name, ...draft }: Named) => {
    try {
      const { model } = await modelOf(draft);
      describeModel(model);
      return { ...model, name };
    } catch (error) {
      throw Object.assign(error as Error, { message: `${name}: ${(error as Error).message}` });
    }
  };
  return Promise.all(drafts.map(named));
}
