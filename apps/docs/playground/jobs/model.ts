import { type Opener, type Source, withDataFiles } from "@phasetype/files";
import { describeModel, InputError, type Model } from "@phasetype/tollbooth";
import type { Draft } from "../data-files.js";
import { readYaml } from "../model-text.js";
import type { Alternative } from "../study/study.js";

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

/** The models of alternatives. Where there are several, each goes by its name, and a fault says whose it is. */
export function modelsOf(alternatives: readonly Alternative[]): Promise<Model[]> {
  const read = async ({ text, files }: Alternative) => {
    const { value, problem } = readYaml(text);
    if (problem) throw new InputError(problem.message);
    const { model } = await modelOf({ value, files });
    describeModel(model);
    return model;
  };
  const named = async (own: Alternative) => {
    const name = own.name.trim() || "Unnamed";
    try {
      return { ...(await read(own)), name };
    } catch (error) {
      throw Object.assign(error as Error, { message: `${name}: ${(error as Error).message}` });
    }
  };
  return Promise.all(alternatives.map(alternatives.length > 1 ? named : read));
}
