// A zip archive, read from its central directory (APPNOTE 4.3). fflate's own readers either inflate a whole
// entry at once, or search packed data for the next header, which they can find by chance.
import { Inflate } from "fflate";

/** One file of an archive. */
export interface ZipEntry {
  /** Once unpacked, as the archive declares. */
  readonly size: number;
  /** Its content, a little at a time. */
  pieces(): Generator<Uint8Array>;
}

/** The archive, or a part of it, breaks its format. */
export class Damage extends Error {}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const IN_ZIP_64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

/** Packed bytes to inflate at a time. */
const PIECE = 1 << 13;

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
  for (let at = is64 ? read(read(end - 12, 8) + 48, 8) : read(end + 16, 4); read(at, 4) === ENTRY; ) {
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
    const method = read(at + 10, 2);
    const path = new TextDecoder().decode(bytes.subarray(at + 46, extras));
    entries.set(path.replaceAll("\\", "/").toLowerCase(), {
      size,
      pieces() {
        const start = header + 30 + read(header + 26, 2) + read(header + 28, 2);
        return unpack(bytes.subarray(start, start + packedSize), method, size);
      },
    });
    at = comment + read(at + 32, 2);
  }
  return entries;
}
