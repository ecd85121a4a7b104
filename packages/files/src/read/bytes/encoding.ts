import { InputError } from "@phasetype/linalg";
import { OptionError } from "../options.js";
import { signatureOf } from "./source.js";

/** Bytes that were recognised as text. */
export interface Text {
  readonly encoding: string;
  /** True for a legacy code page, which a file does not declare: letters beyond ASCII may be misread. */
  readonly guessed: boolean;
  /** The text in pieces of bounded size, without byte-order marks and with every line end as "\n". */
  pieces(): Generator<string>;
}

const PIECE = 1 << 16;

const CODE_PAGES = [
  ...[2, 0, 1, 3, 4, 5, 6, 7, 8].map((n) => `windows-125${n}`),
  "windows-874",
  "gbk",
  "shift_jis",
  "euc-kr",
  "big5",
];

const MARKS: readonly [string, string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

/** The encoding of wide text, from its byte-order mark or from where the zero bytes of its ASCII fall. */
export function wideEncoding(bytes: Uint8Array): string | undefined {
  const start = signatureOf(bytes);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i & 1]++;
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 10) return "utf-16le";
  if (zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 10) return "utf-16be";
  return undefined;
}

function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += PIECE)
      decoder.decode(bytes.subarray(at, at + PIECE), { stream: at + PIECE < bytes.length });
    return true;
  } catch {
    return false;
  }
}

/** One character for each byte, and back. TextDecoder's "latin1" is Windows-1252. */
const charactersOf = (bytes: Uint8Array) => new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

function isSupported(encoding: string): boolean {
  try {
    return Boolean(new TextDecoder(encoding));
  } catch {
    return false;
  }
}

/** The letters beyond ASCII of the languages that use each Latin code page. */
const ALPHABETS: Record<string, string> = {
  "windows-1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúüçàèòïªº áâãàçéêíóôõúªº àèéìòù åäöæøé áéíóúýþæöð",
  "windows-1250": "ąćęłńóśźż áčďéěíňóřšťúůýžäĺľôŕ áéíóöőúüű ăâîşţ čćđšž",
  "windows-1254": "çğıöşüâîûi̇",
  "windows-1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
};

/** The detector names the standards on which these code pages are built. Spreadsheets write the code pages. */
const WINDOWS: Record<string, string> = {
  "iso-8859-6": "windows-1256",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
};

/** The likeliest legacy code page. Accents among Latin letters are too few for a detector, and go by the alphabets. */
async function codePage(bytes: Uint8Array, expected: readonly string[]): Promise<string> {
  const lines = charactersOf(bytes.subarray(0, 1 << 20));
  const words = [...new Set(lines.split(/[ \t\r\n\d,;"]+/).filter((word) => /[\x80-\xff]/.test(word)))];
  const sound = words.filter((word) => word.length > 2 && isUtf8(bytesOf(word)));
  // UTF-8 that was edited once in another program.
  if (words.length > 0 && 2 * sound.length >= words.length) return "utf-8";
  const sample = bytesOf(`${words.slice(0, 2000).join(" ")} `);
  const decodes = (name: string) => isSupported(name) && !/[\x80-\x9f\ufffd]/.test(decoderFor(name)(sample));
  const wanted =
    expected
      .join(" ")
      .toLowerCase()
      .match(/\P{ASCII}+/gu) ?? [];
  const holds = (name: string) =>
    wanted.some((word) => decoderFor(name)(sample).toLowerCase().includes(word));
  const telling = CODE_PAGES.find((name) => decodes(name) && holds(name));
  if (telling) return telling;
  const spells = (name: string) => {
    const letters =
      decoderFor(name)(sample)
        .toLowerCase()
        .match(/(?![a-zµ])\p{L}|(?<=\p{L})[¹³¿¾¼£¥¯](?=\p{L})/gu) ?? [];
    return ALPHABETS[name]
      .split(" ")
      .some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
  };
  // Three such bytes in a row are rare in a Latin script, and so is a word without one plain letter.
  const isLatin =
    !/[\x80-\xff]{3}/.test(lines) || words.every((word) => word.length < 3 || /[a-z]{2}/i.test(word));
  const latin = isLatin && Object.keys(ALPHABETS).find((name) => decodes(name) && spells(name));
  if (latin) return latin;
  if (!/[\x80-\xff]{3}/.test(lines) && decodes("windows-1252")) return "windows-1252";
  const { default: chardet } = await import("chardet");
  const [ofFile, ofWords] = [bytes.subarray(0, PIECE), sample].map((some) =>
    chardet
      .analyse(some)
      .filter(({ confidence }) => confidence > (some === sample ? 0 : 10))
      .map(({ name }) => WINDOWS[name.toLowerCase()] ?? name.toLowerCase())
      .filter((name) => !/^(utf|ascii|koi8|iso-8859-[1259]|windows-125[0247])/.test(name)),
  );
  // Small Cyrillic letters fill the top 32 bytes, where the two-byte codes seldom stay for long.
  const isOneByte = /[\xe0-\xff]{4}/.test(lines) && !/[\x80-\xa7\xb9-\xbe]/.test(lines);
  const names = [...ofFile, ...ofWords].filter((name) => !isOneByte || name.startsWith("windows-"));
  // Hebrew has no capitals, and five letters that only end a word.
  const isSpelt = (name: string) =>
    name !== "windows-1255" || !/[ךםןףץ]\p{L}|[כמנצ](?!\p{L})|\p{M}/u.test(decoderFor(name)(sample));
  return (
    [...names, "windows-1251", "windows-874"].find((name) => decodes(name) && isSpelt(name)) ?? "windows-1252"
  );
}

/** Decodes piece after piece. TextDecoder has no UTF-32. */
export function decoderFor(encoding: string): (piece: Uint8Array) => string {
  if (!encoding.startsWith("utf-32")) {
    // Streaming also avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding);
    return (piece) => decoder.decode(piece, { stream: true });
  }
  return (piece) => {
    const view = new DataView(piece.buffer, piece.byteOffset, piece.length);
    let text = "";
    for (let at = 0; at + 4 <= piece.length; at += 4) {
      const point = view.getUint32(at, encoding === "utf-32le");
      text += String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
    }
    return text;
  };
}

/**
 * Recognises the encoding of a file: UTF-8, UTF-16 or UTF-32 with or without a mark, else a legacy code page.
 *
 * @param name What an error calls the file.
 * @param given An encoding that the user named, which settles the matter.
 * @param expected Words that the file should hold, which tell its code page better than any guess.
 */
export async function decode(
  bytes: Uint8Array,
  name: string,
  given?: string,
  expected: readonly string[] = [],
): Promise<Text> {
  if (given !== undefined && !isSupported(given)) {
    throw new OptionError(
      `The encoding "${given}" is unknown. Expected one such as utf-8, windows-1250 or shift_jis.`,
      { option: "encoding", choices: ["utf-8", ...CODE_PAGES] },
    );
  }
  const known = given ?? wideEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  const encoding = known ?? (await codePage(bytes, expected));
  // Fixed-width exports pad text with zeros, so zeros alone do not make a file binary.
  const head = decoderFor(encoding)(bytes.subarray(0, 4096));
  if (
    head.includes("\0") &&
    (known === undefined || [...head].some((letter) => letter > "\0" && letter < "\t"))
  ) {
    throw new InputError(`${name} is not a text file.`);
  }
  function* pieces() {
    const next = decoderFor(encoding);
    let held = "";
    for (let at = 0; at < bytes.length; at += PIECE) {
      let piece = held + next(bytes.subarray(at, at + PIECE));
      // The "\n" of a "\r\n" may open the next piece. Windows programs that add a "\r" to "\r\n" are allowed for.
      held = at + PIECE < bytes.length ? (/\r{1,2}$/.exec(piece.slice(-2))?.[0] ?? "") : "";
      if (held) piece = piece.slice(0, -held.length);
      // biome-ignore lint/suspicious/noControlCharactersInRegex: DOS ends a file with Ctrl-Z, and a crash pads it with zeros.
      yield piece.replace(/\r\r\n|\r\n?/g, "\n").replace(/[\ufeff\0\x1a]/g, "");
    }
  }
  return { encoding, guessed: known === undefined, pieces };
}
