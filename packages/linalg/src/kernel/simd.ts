import type { Dense } from "../dense.js";
import { BINARY, FUSED_BINARY } from "./binary.js";
import type { Exports } from "./exports.js";
import type { Kernel } from "./kernel.js";
import { Threads } from "./threads.js";

const PAGE_BYTES = 65_536;

const decoded = (binary: string) => Uint8Array.from(atob(binary), (character) => character.charCodeAt(0));

/** Copies its arguments into WebAssembly memory, runs the SIMD code there, and copies the result back. */
export class SimdKernel implements Kernel {
  private readonly wasm: Exports;
  readonly module: WebAssembly.Module;
  private readonly threads: Threads;
  private heap: Float64Array;
  /** The index in `heap` of the first argument. */
  private readonly base: number;

  /** Throws where WebAssembly or its SIMD is missing, or where a content security policy refuses it. */
  constructor() {
    const fused = decoded(FUSED_BINARY);
    const bytes = WebAssembly.validate(fused) ? fused : decoded(BINARY);
    this.module = new WebAssembly.Module(bytes);
    this.wasm = new WebAssembly.Instance(this.module).exports as unknown as Exports;
    this.threads = new Threads(this.module, this.wasm);
    this.heap = new Float64Array(this.wasm.memory.buffer);
    this.base = this.wasm.HEAP.value / 8;
  }

  /** Makes room for `count` numbers, or returns false where the engine will not. */
  reserve(count: number): boolean {
    const missing = this.base + count - this.heap.length;
    if (missing <= 0) return true;
    if (this.base + count >= 2 ** 28) return false;
    try {
      this.wasm.memory.grow(Math.ceil((8 * missing) / PAGE_BYTES));
    } catch {
      return false;
    }
    this.heap = new Float64Array(this.wasm.memory.buffer);
    return true;
  }

  multiply(c: Dense, a: Dense, b: Dense): void {
    if (this.share(c, a, b, 1)) return;
    this.wasm.clear(8 * this.base, c.data.length);
    this.addProduct(c, a, b, 1);
  }

  multiplyAdd(c: Dense, a: Dense, b: Dense, scale: number): void {
    if (this.share(c, a, b, scale, c.data)) return;
    this.put(c.data, this.base);
    this.addProduct(c, a, b, scale);
  }

  private addProduct(c: Dense, a: Dense, b: Dense, scale: number): void {
    const first = this.base + c.data.length;
    const second = this.put(a.data, first);
    this.put(b.data, second);
    const width = 8 * b.columns;
    this.wasm.multiplyAdd(
      8 * this.base,
      width,
      8 * first,
      8 * a.columns,
      8 * second,
      width,
      a.rows,
      a.columns,
      b.columns,
      scale,
    );
    this.take(c.data, this.base);
  }

  factor({ rows: n, data }: Dense, order: number[]): boolean {
    const at = this.put(data, this.base);
    this.put(order, at);
    const regular = this.wasm.factor(8 * this.base, n, 0, n, 8 * at);
    this.take(data, this.base);
    for (let i = 0; i < n; i++) order[i] = this.heap[at + i] | 0;
    return regular !== 0;
  }

  factorMMatrix({ rows: n, data }: Dense, rates: Dense, slack: Float64Array | undefined): boolean {
    const at = this.put(rates.data, this.base);
    this.wasm.negate(8 * this.base, n * n);
    if (slack) this.put(slack, at);
    const regular = this.wasm.factorMMatrix(8 * this.base, n, 0, n, slack ? 8 * at : 0);
    this.take(data, this.base);
    return regular !== 0;
  }

  solve(out: Dense, factors: Dense, b: Dense): void {
    const at = this.put(factors.data, this.base);
    this.put(b.data, at);
    this.wasm.solve(8 * this.base, factors.rows, 8 * at, b.columns);
    this.take(out.data, at);
  }

  solveLeft(out: Dense, factors: Dense, b: Dense): void {
    if (this.share(out, b, factors)) return;
    const at = this.put(factors.data, this.base);
    this.put(b.data, at);
    this.wasm.solveLeft(8 * this.base, factors.rows, 8 * at, b.rows);
    this.take(out.data, at);
  }

  /** Does a job on several threads, or returns false where that would not pay. */
  private share(out: Dense, left: Dense, right: Dense, scale?: number, addend?: Float64Array): boolean {
    const { rows, columns: inner } = left;
    if (!this.threads.takes(rows, inner, right.columns)) return false;
    this.threads.run({
      rows,
      inner,
      columns: right.columns,
      scale,
      left: left.data,
      right: right.data,
      addend,
      out: out.data,
    });
    this.heap = new Float64Array(this.wasm.memory.buffer);
    return true;
  }

  /** Copies in, and returns the next free index. */
  private put(data: ArrayLike<number>, at: number): number {
    this.heap.set(data, at);
    return at + data.length;
  }

  private take(data: Float64Array, at: number): void {
    const { heap } = this;
    if (data.length > 40) data.set(heap.subarray(at, at + data.length));
    else for (let i = 0; i < data.length; i++) data[i] = heap[at + i];
  }
}
