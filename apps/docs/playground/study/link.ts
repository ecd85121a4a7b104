/**
 * A study in a URL fragment. Links are kept by those who receive them, so every version stays readable.
 *
 * Version 1 is `#v1=DATA`: the model's YAML as UTF-8, compressed in the zlib format (RFC 1950), in base64url
 * without padding (RFC 4648). zlib's checksum refuses a link that was cut or changed on its way, which would
 * otherwise open as a different model. A fragment is never sent to a server.
 *
 * `&with=DATA` may follow. It is packed in the same way, and holds the JSON of {@link Extras}.
 *
 * Version 2 is `#v2=DATA`: the JSON of a whole study without its data files, packed in the same way.
 */
import { InputError } from "@phasetype/tollbooth";
import { fromPlain, toPlain } from "./format.js";
import { type Study, studyOf } from "./study.js";
import { targetsIn } from "./typed-targets.js";

/** Characters of DATA. Mail and chat programs often break longer links. */
export const LINK_LIMIT = 32_000;

/** Bytes of YAML, so that a short link cannot unpack to fill the memory. */
export const TEXT_LIMIT = 1_000_000;

/** A link cannot be made or read. The message is for the reader of the page. */
export class LinkError extends Error {}

const DAMAGED =
  "The link is damaged, or was cut short on its way. Ask for it again, or for the study's file.";
const TOO_LARGE = "The study is too large for a link. Share its file instead.";

/** What a link of version 1 holds beside the model. `kept` is a second model. */
type Extras = Partial<Record<"target" | "vary" | "title" | "kept", string>>;

/** The fragment, with its `#`, that holds this study. */
export async function toFragment(study: Study): Promise<string> {
  return `#v2=${await pack(JSON.stringify(toPlain(study, () => undefined)))}`;
}

/** The study in a fragment, or null where the fragment is none, such as the anchor of a heading. */
export async function fromFragment(fragment: string): Promise<Study | null> {
  const [, version, data] = /^#v(\d{1,9})=(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) return null;
  if (version !== "1" && version !== "2")
    throw new LinkError(
      `The link is of version ${version}, and this playground reads versions 1 and 2. Open it in a newer one.`,
    );
  const [first, extras = "{}"] = await Promise.all(data.split("&with=", 2).map(unpack));
  try {
    return version === "1"
      ? ofVersion1(first, JSON.parse(extras))
      : fromPlain(JSON.parse(first), () => undefined);
  } catch (error) {
    throw new LinkError(error instanceof InputError ? error.message : DAMAGED);
  }
}

function ofVersion1(text: string, json: object): Study {
  const {
    target,
    vary = "booths",
    title,
    kept,
  }: Extras = Object.fromEntries(Object.entries(json).filter(([, value]) => typeof value === "string"));
  const both = Object.entries({ Kept: kept ?? "", Now: text }).map(([name, own]) => ({
    name,
    text: own,
    files: new Map(),
  }));
  return studyOf(text, {
    title,
    vary: vary === "layouts" ? "lanes,booths" : vary,
    ...(target !== undefined && { targets: targetsIn(target) }),
    ...(kept && { alternatives: both, shown: 1 }),
  });
}

async function pack(written: string): Promise<string> {
  const text = new TextEncoder().encode(written);
  if (text.length > TEXT_LIMIT) throw new LinkError(TOO_LARGE);
  const packed = await transform(text, new CompressionStream("deflate"), (LINK_LIMIT * 3) / 4);
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(data: string): Promise<string> {
  if (data.length > LINK_LIMIT) throw new LinkError(TOO_LARGE);
  try {
    const base64 = data.replaceAll("-", "+").replaceAll("_", "/");
    const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const text = await transform(packed, new DecompressionStream("deflate"), TEXT_LIMIT);
    return new TextDecoder("utf-8", { fatal: true }).decode(text);
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  }
}

/** Passes bytes through a stream, and stops as soon as more than `limit` have come out. */
async function transform(input: Uint8Array<ArrayBuffer>, stream: GenericTransformStream, limit: number) {
  const reader = new Blob([input]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > limit) {
      await reader.cancel();
      throw new LinkError(TOO_LARGE);
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
