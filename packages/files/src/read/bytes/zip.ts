// A zip archive, read from its central directory (APPNOTE 4.3). fflate's own readers either inflate a whole
// entry at once, or search packed data for the next header, which they can find by chance.
import { Inflate, ZipPassThrough } from "fflate";

/** One file of an archive. */
export interface ZipEntry {
  /** Once unpacked, as the archive declares. */
  readonly size: number;
  /** Its content, a little at a time. */
  pieces(): Generator<Uint8Array>;
  /** Compares its content with its checksum, which `pieces` does not, and shows it to `look` on the way. */
  check(look?: (piece: Uint8Array) => void): Promise<void>;
}

/** The archive, or a part of it, breaks its format. */
export class Damage extends Error {}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const END_64 = 0x06064b50;
const ENTRY = 0x02014b50;
const IN_ZIP_64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

/** Packed bytes to inflate at a time. */
const PIECE = 1 << 13;

/** Below this size, starting a stream takes longer than it saves. */
const LARGE = 1 << 20;

function* unpack(packed: Uint8Array, method: number, size: number): Generator<Uint8Array> {
  if (method !== STORED && method !== DEFLATED) throw new Damage();
  const ready: Uint8Array[] = [];
  const inflater = new Inflate((piece) => ready.push(piece));
  let left = size;
  for (let at = 0; at < packed.length; at += PIECE) {
    const piece = packed.subarray(at, at + PIECE);
    try {
      if (method === STORED) ready.push(piece);
      else inflater.push(piece, at + PIECE >= packed.length);
    } catch {
      throw new Damage();
    }
    for (const unpacked of ready.splice(0)) {
      left -= unpacked.length;
      if (left < 0) throw new Damage();
      yield unpacked;
    }
  }
  if (left > 0) throw new Damage();
}

/** As `unpack`, by the platform's own inflater. It is several times faster, but cannot be asked for a piece at once. */
async function* unpackQuickly(packed: Uint8Array): AsyncGenerator<Uint8Array> {
  let at = 0;
  const source = new ReadableStream({
    pull(stream) {
      if (at >= packed.length) return stream.close();
      stream.enqueue(packed.subarray(at, at + 8 * PIECE));
      at += 8 * PIECE;
    },
  });
  const reader = source.pipeThrough<Uint8Array>(new DecompressionStream("deflate-raw")).getReader();
  for (;;) {
    const { value } = await reader.read().catch(() => Promise.reject(new Damage()));
    if (!value) return;
    yield value;
  }
}

/** The entries of an archive, by their paths in lower case. */
export function openZip(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = (at: number, width: 2 | 4 | 8) => {
    if (at < 0 || at + width > bytes.length) throw new Damage();
    if (width === 8) return Number(view.getBigUint64(at, true));
    return width === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let end = bytes.length - 22;
  while (read(end, 4) !== END) end--;
  const is64 = end >= 20 && read(end - 20, 4) === END_64_LOCATOR;
  const entries = new Map<string, ZipEntry>();
  const end64 = is64 ? read(end - 12, 8) : 0;
  if (is64 && read(end64, 4) !== END_64) throw new Damage();
  const pathAt = (at: number, length: number) =>
    new TextDecoder()
      .decode(bytes.subarray(at, at + length))
      .replaceAll("\\", "/")
      .toLowerCase();
  let left = is64 ? read(end64 + 32, 8) : read(end + 10, 2);
  for (let at = is64 ? read(end64 + 48, 8) : read(end + 16, 4); read(at, 4) === ENTRY; left--) {
    const extras = at + 46 + read(at + 28, 2);
    const comment = extras + read(at + 30, 2);
    let wide = extras;
    while (wide < comment && read(wide, 2) !== 1) wide += 4 + read(wide + 2, 2);
    // Those that do not fit follow one another in the extra field of type 1.
    const [size, packedSize, header] = [24, 20, 42].map((field) => {
      const value = read(at + field, 4);
      if (value !== IN_ZIP_64) return value;
      wide += 8;
      return read(wide - 4, 8);
    });
    const [method, checksum] = [read(at + 10, 2), read(at + 16, 4)];
    // No checksum covers a name, but each is written twice.
    const path = pathAt(at + 46, read(at + 28, 2));
    if (path !== pathAt(header + 30, read(header + 26, 2))) throw new Damage();
    const start = header + 30 + read(header + 26, 2) + read(header + 28, 2);
    const packed = bytes.subarray(start, start + packedSize);
    const pieces = () => unpack(packed, method, size);
    const check: ZipEntry["check"] = async (look) => {
      const sum = new ZipPassThrough(path);
      sum.ondata = () => {};
      for await (const piece of method === DEFLATED && size > LARGE ? unpackQuickly(packed) : pieces()) {
        sum.push(piece);
        if (sum.size > size) throw new Damage();
        look?.(piece);
      }
      sum.push(new Uint8Array(0), true);
      if (sum.size !== size || sum.crc >>> 0 !== checksum) throw new Damage();
    };
    entries.set(path, { size, pieces, check });
    at = comment + read(at + 32, 2);
  }
  if (left !== 0) throw new Damage();
  return entries;
}
