// The SIMD kernel, in AssemblyScript. `pnpm run kernel` compiles it into src/kernel/binary.ts.
// Arguments are byte addresses of contiguous row-major matrices, which the caller lays out from HEAP on.
import { solveRows } from "./from-right";
import { solveColumn, solveRow } from "./lu";
import { solveTriangle } from "./triangular";

export { HEAP } from "./layout";
export { factor, factorMMatrix } from "./lu";
export { multiplyAdd } from "./multiply";

export function clear(a: usize, count: usize): void {
  memory.fill(a, 0, count * 8);
}

export function negate(a: usize, count: usize): void {
  const end = a + count * 8;
  for (; a + 16 <= end; a += 16) v128.store(a, f64x2.neg(v128.load(a)));
  if (a < end) store<f64>(a, -load<f64>(a));
}

/** Overwrites B with (L·U)⁻¹·B. */
export function solve(lu: usize, n: usize, b: usize, columns: usize): void {
  if (columns === 1) {
    solveColumn(lu, n, b);
    return;
  }
  solveTriangle(lu, n * 8, n, b, columns * 8, columns, true);
  solveTriangle(lu, n * 8, n, b, columns * 8, columns, false);
}

/** Overwrites B with B·(L·U)⁻¹. */
export function solveLeft(lu: usize, n: usize, b: usize, rows: usize): void {
  if (rows > 3) solveRows(lu, n, b, rows);
  else for (let i: usize = 0; i < rows; i++) solveRow(lu, n, b + i * n * 8);
}
export { advance } from "./sparse";
