import { type Opener, type Source, withDataFiles } from "@phasetype/files";
import { InputError, type Model } from "@phasetype/tollbooth";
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

/** The models of alternatives, each under its name. A fault says whose it is. */
export function modelsOf(drafts: readonly Named[]): Promise<Model[]> {
  const named = async ({ name, ...draft }: Named) => {
    const { model } = await modelOf(draft).catch((error: Error) => {
      throw Object.assign(error, { message: `${name}: ${error.message}` });
    });
    return model;
  };
  return Promise.all(drafts.map(named));
}
