import { InputError, LimitError } from "@phasetype/linalg";

/** A file that the caller has fetched. */
export interface Source {
  /** What messages call it. Its content decides what it is, not its extension. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a file holds, which sets the limit on its size. */
export type FileKind = "model" | "chain" | "data";

export const SMALLER_FILE = "Keep only the columns and the period that matter.";

const LIMITS: Record<FileKind, { limit: number; advice: string }> = {
  model: {
    limit: 50e6,
    advice: 'Write numbers with fewer digits, or keep measured times in a data file and name it in "file".',
  },
  chain: { limit: 50e6, advice: "Write blocks by their nonzero entries, or as thin factors." },
  data: { limit: 200e6, advice: SMALLER_FILE },
};

const megabytes = (bytes: number) => `${Number((bytes / 1e6).toFixed(1))} MB`;

/**
 * Refuses a file that is too large. Every reader checks this; call it first to save fetching the bytes.
 *
 * @throws LimitError
 */
export function checkFileSize(name: string, size: number, kind: FileKind): void {
  const { limit, advice } = LIMITS[kind];
  if (size <= limit) return;
  const message = `${name} is at least ${megabytes(size)}, and the limit is ${megabytes(limit)}. ${advice}`;
  throw new LimitError(message, { size, limit });
}

export function checkSource(source: Source, kind: FileKind): void {
  if (typeof source?.name !== "string" || !ArrayBuffer.isView(source.bytes))
    throw new InputError("A file must be given as { name, bytes }, with its bytes in a Uint8Array.");
  checkFileSize(source.name, source.bytes.length, kind);
}

/** The first four bytes, in hexadecimal. */
export function signatureOf(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
