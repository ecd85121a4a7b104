/** What assembly/index.ts exports. Matrices are byte addresses. */
export interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly HEAP: WebAssembly.Global;
  multiplyAdd(
    c: number,
    cStride: number,
    a: number,
    aStride: number,
    b: number,
    bStride: number,
    rows: number,
    inner: number,
    columns: number,
    scale: number,
  ): void;
  advance(...addressesAndRange: number[]): void;
  clear(a: number, count: number): void;
  negate(a: number, count: number): void;
  factor(a: number, n: number, first: number, end: number, order: number): number;
  factorMMatrix(a: number, n: number, first: number, end: number, sums: number): number;
  solve(lu: number, n: number, b: number, columns: number): void;
  solveLeft(lu: number, n: number, b: number, rows: number): void;
}
