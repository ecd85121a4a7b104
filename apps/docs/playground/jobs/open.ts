import { checkFileSize, kindOfData, readModel, readModelText, type Source } from "@phasetype/files";
import { LimitError, PhasetypeError } from "@phasetype/tollbooth";
import { FORMAT, readStudy, writeStudy } from "../study/format.js";
import { TEXT_LIMIT } from "../study/link.js";
import type { Study } from "../study/study.js";
import type { Holding } from "./findings.js";
import { sourceOf } from "./model.js";
import type { Job } from "./protocol.js";

interface Opened {
  /** The text of a model file, which is valid as far as can be told without the data files that it names. */
  model: { text: string; warnings: string[] };
  /** What a data file seems to hold. */
  guess: { holding: Holding; isOpen: boolean };
  study: Study;
}

/** Tells a study, a model and data apart. */
export const open: Job<File, Opened> = async (file, { send }) => {
  const source = await sourceOf(file);
  // Without its zero bytes, UTF-16 reads as ASCII.
  const start = await new Blob([
    Uint8Array.from(source.bytes.subarray(0, TEXT_LIMIT)).filter(Boolean),
  ]).text();
  if (/\.study\.json$/i.test(file.name) || new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(start))
    return send({ study: readStudy(source.bytes) });
  const isModel = /\.(ya?ml|json)$/i.test(file.name) || /(^|[{,])\s*"?booths"?\s*:\s*([-[#]|$)/im.test(start);
  send(isModel ? { model: await modelIn(source) } : { guess: await guess(source) });
};

export const save: Job<Study, { file: Blob }> = async (study, { send }) =>
  send({ file: new Blob([await writeStudy(study)], { type: "application/json" }) });

async function modelIn(source: Source): Promise<Opened["model"]> {
  checkFileSize(source.name, source.bytes.length, "model");
  const text = await readModelText(source);
  if (text.length > TEXT_LIMIT) {
    throw new LimitError(
      `${source.name} is over 1 MB. Keep measured times in a data file and name it in "file", or use the tollbooth command.`,
      { size: text.length, limit: TEXT_LIMIT },
    );
  }
  const notYet = new Error("The page asks for data files once the model is open.");
  const { warnings } = await readModel(source, { open: () => Promise.reject(notYet) }).catch((error) => {
    if (error !== notYet) throw error;
    return { warnings: [] };
  });
  return { text, warnings };
}

/** Only a first offer: the page says what it took the file for, beside the other choices. `isOpen` makes it ask. */
async function guess(source: Source): Promise<Opened["guess"]> {
  try {
    const { kind, isOpen } = await kindOfData(source);
    if (isOpen && /arriv|gap|headway|demand|count(?!er)/i.test(source.name))
      return { holding: "demand", isOpen: false };
    if (isOpen && /servic|durat/i.test(source.name)) return { holding: "service", isOpen: false };
    return { holding: kind === "service" || kind === "lane" ? kind : "demand", isOpen };
  } catch (error) {
    if (!(error instanceof PhasetypeError)) throw error;
    return { holding: "service", isOpen: false };
  }
}
