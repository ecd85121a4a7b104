import { kindOfData, readModel, readModelText, type Source } from "@phasetype/files";
import { LimitError, PhasetypeError } from "@phasetype/tollbooth";
import { TEXT_LIMIT } from "../share.js";
import type { Holding } from "./findings.js";
import { sourceOf } from "./model.js";
import type { Job } from "./protocol.js";

interface Opened {
  /** The text of a model file, which is valid as far as can be told without the data files that it names. */
  model: { text: string; warnings: string[] };
  /** What a data file seems to hold. */
  holding: Holding;
}

/** Tells a model from data. */
export const open: Job<File, Opened> = async (file, { send }) => {
  const source = await sourceOf(file);
  // Without its zero bytes, UTF-16 reads as ASCII.
  const start = await new Blob([
    Uint8Array.from(source.bytes.subarray(0, TEXT_LIMIT)).filter(Boolean),
  ]).text();
  const isModel = /\.(ya?ml|json)$/i.test(file.name) || /(^|[{,])\s*"?booths"?\s*:\s*([-[#]|$)/im.test(start);
  send(isModel ? { model: await modelIn(source) } : { holding: await guess(source) });
};

async function modelIn(source: Source): Promise<Opened["model"]> {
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

/** Only a first offer: the page says what it took the file for, beside the other choice. */
async function guess(source: Source): Promise<Holding> {
  try {
    const { kind, isOpen } = await kindOfData(source);
    if (isOpen && /arriv|gap|headway|demand|count/i.test(source.name)) return "demand";
    if (isOpen && /servic|durat/i.test(source.name)) return "service";
    return kind === "service" || kind === "lane" ? "service" : "demand";
  } catch (error) {
    if (!(error instanceof PhasetypeError)) throw error;
    return "service";
  }
}
