import type { Exports } from "./exports.js";
import type { Kernel } from "./kernel.js";
import { plainKernel } from "./plain.js";
import { SimdKernel } from "./simd.js";

/** Below this many multiplications, copying into WebAssembly memory costs more than SIMD saves. */
const LEAST_WORK = 128;

/** `undefined` until it is first needed, and `null` where it cannot run. */
let simd: SimdKernel | null | undefined;

function loadSimd(): SimdKernel | null {
  try {
    return new SimdKernel();
  } catch {
    return null;
  }
}

/** The kernel for a product, or a solve, of these dimensions. */
export function kernelFor(rows: number, inner: number, columns: number): Kernel {
  if (rows * inner * columns < LEAST_WORK) return plainKernel;
  if (simd === undefined) simd = loadSimd();
  // Enough for the three matrices of a product, or for the two of a solve.
  const [a, b, c] = [rows * inner, inner * columns, rows * columns];
  return simd?.reserve(a + b + c + 4 * inner + 64) ? simd : plainKernel;
}

/** The module with a memory of its own, for data that stay there, or `undefined` where that cannot be had. */
export function ownInstance(bytes: number): Exports | undefined {
  if (simd === undefined) simd = loadSimd();
  if (!simd || bytes >= 2 ** 30) return undefined;
  try {
    const wasm = new WebAssembly.Instance(simd.module).exports as unknown as Exports;
    wasm.memory.grow(Math.ceil(bytes / 65_536));
    return wasm;
  } catch {
    return undefined;
  }
}
