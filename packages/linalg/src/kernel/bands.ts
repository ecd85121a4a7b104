import type { Exports } from "./exports.js";

/**
 * `out` = `addend` + scale·`left`·`right`, or with no scale `left`·(L·U)⁻¹ for the factors `right`. Each row needs only
 * its own row of `left`, so bands of rows can be done in any order, by any thread, with the same result to the last bit.
 */
export interface Job {
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
  readonly scale: number | undefined;
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly addend: Float64Array | undefined;
  readonly out: Float64Array;
  /** The rows of a band. The last band also takes those that are left over. */
  readonly height: number;
  /** For each band 0, or the `mark` of the thread that finished it; and last, the number of the next band to take. */
  readonly bands: Int32Array;
  readonly mark: number;
}

/** Takes bands until none is left. Other threads run this from its source text, so it may use nothing outside itself. */
export function takeBands(wasm: Exports, job: Job): void {
  const { rows, inner, columns, scale, height, bands } = job;
  const count = bands.length - 1;
  const right = wasm.HEAP.value / 8;
  const left = right + job.right.length;
  const out = scale === undefined ? left : left + 2 * height * inner;
  const missing = 8 * (out + 2 * height * columns + 64) - wasm.memory.buffer.byteLength;
  if (missing > 0) wasm.memory.grow(Math.ceil(missing / 65_536));
  const heap = new Float64Array(wasm.memory.buffer);
  heap.set(job.right, right);
  for (let band = Atomics.add(bands, count, 1); band < count; band = Atomics.add(bands, count, 1)) {
    if (bands[band] !== 0) continue;
    const first = band * height;
    const end = band === count - 1 ? rows : first + height;
    const last = out + (end - first) * columns;
    heap.set(job.left.subarray(first * inner, end * inner), left);
    if (scale === undefined) wasm.solveLeft(8 * right, inner, 8 * left, end - first);
    else {
      if (job.addend) heap.set(job.addend.subarray(first * columns, end * columns), out);
      else heap.fill(0, out, last);
      wasm.multiplyAdd(
        8 * out,
        8 * columns,
        8 * left,
        8 * inner,
        8 * right,
        8 * columns,
        end - first,
        inner,
        columns,
        scale,
      );
    }
    job.out.set(heap.subarray(out, last), first * columns);
    Atomics.store(bands, band, job.mark);
    Atomics.notify(bands, band);
  }
}
