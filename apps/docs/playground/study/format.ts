/**
 * A study as JSON: in the browser's storage, in a link and in its own file. People keep these, so every version
 * stays readable. A data file appears as a key, and each of the three has its own way from a key to the bytes.
 */
import { InputError } from "@phasetype/tollbooth";
import { type Entry, isEntry } from "../entries.js";
import { type Alternative, DETAILS, MOST_ALTERNATIVES, newId, type Study } from "./study.js";

export const FORMAT = "tollbooth-study";
const VERSION = 1;

/** @param keyOf Gives undefined for a file that is left out. */
export function toPlain(study: Study, keyOf: (file: File) => string | undefined): Entry {
  const { id: _id, alternatives, ...rest } = study;
  return {
    format: FORMAT,
    version: VERSION,
    ...rest,
    alternatives: alternatives.map(({ name, text, files, plan }) => ({
      name,
      model: text,
      files: Object.fromEntries([...files].map(([path, file]) => [path, keyOf(file)])),
      plan,
    })),
  };
}

const damaged = (what: string) => new InputError(`The study is damaged: ${what}.`);

function textAt(value: unknown, field: string): string {
  if (typeof value !== "string") throw damaged(`${field} must be text`);
  return value;
}

const optionalText = (value: unknown, field: string) => (value === undefined ? value : textAt(value, field));

function listAt(value: unknown, field: string): unknown[] {
  if (!Array.isArray(value)) throw damaged(`${field} must be a list`);
  return value;
}

function entryAt(value: unknown, field: string, keys?: readonly string[]): Entry {
  if (!isEntry(value)) throw damaged(`${field} must be a set of named fields`);
  const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (stray !== undefined) throw damaged(`${field} has no field "${stray.slice(0, 40)}"`);
  return value;
}

const textsAt = (value: unknown, field: string) =>
  listAt(value, field).map((item, i) => textAt(item, `${field}[${i}]`));

type FileOf = (key: string) => File | undefined;

function alternativeAt(value: unknown, field: string, fileOf: FileOf): Alternative {
  const { name, model, files = {}, plan } = entryAt(value, field, ["name", "model", "files", "plan"]);
  const held = Object.entries(entryAt(files, `${field}.files`)).flatMap(([path, key]): [string, File][] => {
    const file = fileOf(textAt(key, `${field}.files`));
    return file ? [[path, file]] : [];
  });
  return {
    name: textAt(name, `${field}.name`),
    text: textAt(model, `${field}.model`),
    files: new Map(held),
    plan: plan === undefined ? plan : textsAt(plan, `${field}.plan`),
  };
}

/**
 * The models are not checked, as they may be half typed. A file that `fileOf` lacks is left out, and the page asks for it.
 *
 * @throws InputError that names the faulty field, or the version that is too new.
 */
export function fromPlain(value: unknown, fileOf: FileOf): Study {
  if (!isEntry(value) || value.format !== FORMAT) throw damaged(`format must be "${FORMAT}"`);
  if (typeof value.version !== "number") throw damaged("version must be a number");
  if (value.version !== VERSION)
    throw new InputError(
      `The study is of version ${value.version}, and this playground reads version ${VERSION}. Open it in a newer one.`,
    );
  const keys = [
    "format",
    "version",
    "alternatives",
    "shown",
    "targets",
    "vary",
    "minimize",
    "confidence",
    ...DETAILS,
  ];
  const { alternatives, shown = 0, targets = [], vary = "booths" } = entryAt(value, "it", keys);
  const list = listAt(alternatives, "alternatives");
  if (list.length < 1 || list.length > MOST_ALTERNATIVES)
    throw damaged(`it must have 1 to ${MOST_ALTERNATIVES} alternatives`);
  if (typeof shown !== "number" || !(shown in list))
    throw damaged("shown must be the index of an alternative");
  return {
    id: newId(),
    ...Object.fromEntries(
      [...DETAILS, "minimize", "confidence"].map((key) => [key, optionalText(value[key], key)]),
    ),
    alternatives: list.map((item, i) => alternativeAt(item, `alternatives[${i}]`, fileOf)),
    shown,
    targets: textsAt(targets, "targets"),
    vary: textAt(vary, "vary"),
  };
}

/** The study's own file, which holds each data file once, under `data`. */
export async function writeStudy(study: Study): Promise<string> {
  const files: File[] = [];
  const plain = toPlain(study, (file) => String(files.indexOf(file) + 1 || files.push(file)));
  const data: Entry = {};
  for (const [i, file] of files.entries()) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    let binary = "";
    for (let at = 0; at < bytes.length; at += 8192)
      binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
    data[i + 1] = { name: file.name, size: file.size, base64: btoa(binary) };
  }
  return `${JSON.stringify({ ...plain, data }, null, 2)}\n`;
}

function fileAt(value: unknown, field: string): File {
  const { name, size, base64 } = entryAt(value, field, ["name", "size", "base64"]);
  let binary: string | undefined;
  try {
    binary = atob(textAt(base64, field));
  } catch {
    // It is refused with those of the wrong size.
  }
  if (binary === undefined || binary.length !== size)
    throw damaged(`${field}.base64 must hold the ${size} bytes of its file`);
  return new File([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))], textAt(name, `${field}.name`));
}

/** Reads what `writeStudy` wrote, also after an editor has saved it with a byte order mark or as UTF-16. */
export function readStudy(bytes: Uint8Array): Study {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? "utf-16le"
      : bytes[0] === 0xfe || bytes[0] === 0
        ? "utf-16be"
        : "utf-8";
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw damaged(
      error instanceof SyntaxError
        ? "it is not valid JSON, and may have been cut short"
        : "it is not in UTF-8",
    );
  }
  const { data = {}, ...plain } = entryAt(value, "it");
  const files = new Map<string, File>();
  return fromPlain(plain, (key) => {
    if (!files.has(key)) files.set(key, fileAt(entryAt(data, "data")[key], `data.${key}`));
    return files.get(key);
  });
}
