import { ConvergenceError, type Dense, factor, pooled, sum, zeros } from "@phasetype/linalg";
import { legendre, NODES, TERMS, tabulate } from "../grid/legendre.js";
import { addMoments, overlay } from "../grid/overlay.js";
import { fitPanel, fittingPoints, type Piecewise, valuesAt } from "../grid/piecewise.js";
import { countUpTo } from "../grid/steps.js";
import type { Workload } from "./workload.js";

/** What the march needs to know of the laws. */
export interface Marching {
  /** Ascending times at which the solution may have a kink. */
  readonly kinks: readonly number[];
  /** Error allowed on a panel, relative to the geometric mean of the solution there and at 0. */
  readonly tolerance: number;
  /** The rate at which the solution finally decays, if it does so exponentially. */
  decay(): number | null;
}

/** Below this share of its start, the solution is continued by its decay alone. */
const FLOOR = 1e-15;

const MOST_TRIALS = 20_000;

/**
 * Solves H(t) = forcing(t) + ∫₀ᵗ y(t − v)·kernel(v) dv, with y the first columns of H, forward in time. On each panel H
 * is the polynomial that satisfies it at the panel's nodes (collocation), and the panels adapt to it.
 */
export class Renewal implements Piecewise {
  readonly edges = [0];
  readonly panels: Float64Array[] = [];
  readonly columns: number;
  /** H at the last edge. */
  private last: Float64Array;
  private readonly start: number;
  private width: number;
  private trials = 0;

  constructor(
    private readonly workload: Workload,
    private readonly marching: Marching,
  ) {
    this.columns = workload.moments[0].length;
    this.last = workload.moments[0];
    this.start = this.waiting(this.last);
    this.width = this.waiting(workload.moments[1]) / this.start / 4;
    this.width = Math.min(this.width, workload.kernel.edges[workload.kernel.panels.length] / 64);
  }

  /** The share of arrivals that a row of H counts. */
  waiting(values: Float64Array): number {
    return sum(values.subarray(this.workload.restarts));
  }

  /** Extends the panels beyond t, or until nothing is left. */
  extendTo(t: number): void {
    while (this.end <= t && this.waiting(this.last) > 1e-290) {
      if (this.waiting(this.last) > FLOOR * this.start) this.tryPanel();
      else if (!this.decayPanel()) return;
    }
  }

  /** Extends the panels until what is left of H is this share of its area, or lost in rounding. */
  extendDownTo(share: number): void {
    const area = this.waiting(this.workload.moments[1]);
    const isOver = (left: number) =>
      left <= Math.max(1e-290, FLOOR * this.start) || left * this.end < share * area;
    do this.extendTo(this.end);
    while (!isOver(this.waiting(this.last)));
  }

  get end(): number {
    return this.edges[this.panels.length];
  }

  private accept(high: number, values: Dense, coefficients = fitPanel(values)): void {
    this.edges.push(high);
    this.panels.push(coefficients);
    this.last = values.data.slice(NODES * this.columns);
  }

  private decayPanel(): boolean {
    const rate = this.marching.decay();
    if (rate === null) return false;
    const points = fittingPoints(0, 2 / rate);
    const values = tabulate(
      TERMS,
      this.columns,
      (i, column) => this.last[column] * Math.exp(-rate * points[i]),
    );
    this.accept(this.end + 2 / rate, values);
    return true;
  }

  private tryPanel(): void {
    const { kinks, tolerance } = this.marching;
    const low = this.end;
    if (++this.trials > MOST_TRIALS) {
      throw new ConvergenceError(
        `Method clearing could not follow the tail of the wait beyond ${low} in ${MOST_TRIALS} steps.`,
        { residual: this.waiting(this.last) },
      );
    }
    const kink = kinks[countUpTo(kinks, low * (1 + 1e-12))] ?? Infinity;
    const high = Math.min(low + this.width, kink);
    const values = pooled(() => this.collocate(low, high));
    const allowed = tolerance * Math.sqrt(this.start) * Math.sqrt(this.waiting(this.last));
    const coefficients = fitPanel(values);
    const error = this.error(coefficients) / allowed;
    const accepted = error <= 1 || high - low <= 1e-12 * low;
    if (accepted) this.accept(high, values, coefficients);
    const growth = Math.max(0.3, Math.min(3, 0.8 * error ** (-1 / 9)));
    if (!accepted) this.width = (high - low) * Math.min(0.6, growth);
    else if (high < kink) this.width *= Math.max(growth, 1);
  }

  /** The last coefficients, with y weighted by the share of arrivals that it leads to. */
  private error(coefficients: Float64Array): number {
    const { restarts, moments } = this.workload;
    const completing = sum(moments[0].subarray(0, restarts));
    let total = 0;
    for (let column = 0; column < this.columns; column++) {
      const size =
        Math.abs(coefficients[column * TERMS + NODES - 1]) + Math.abs(coefficients[column * TERMS + NODES]);
      total += column >= restarts ? size : completing > 0 ? (size / completing) * this.completingShare : 0;
    }
    return total;
  }

  /** The share of arrivals that complete a batch. */
  private get completingShare(): number {
    return this.workload.moments[0][this.columns - 1];
  }

  /** H at the fitting points of [low, high]. It is continuous at `low`, and meets the equation at the others. */
  private collocate(low: number, high: number): Dense {
    const { restarts: m, forcing } = this.workload;
    const points = fittingPoints(low, high);
    const values = zeros(TERMS, this.columns);
    const row = (i: number) => values.data.subarray(i * this.columns, (i + 1) * this.columns);
    const system = zeros(TERMS * m, TERMS * m);
    const given = new Float64Array(TERMS * m);
    points.forEach((t, i) => {
      if (i === 0) row(i).set(this.last);
      else for (const term of forcing) valuesAt(term, t, row(i));
      if (i > 0) this.addConvolution(row(i), this, t);
      given.set(row(i).subarray(0, m), i * m);
      this.writeEquations(system, i, t, [low, high]);
    });
    const own = { edges: [low, high], columns: m, panels: [factor(system).solveColumn(given)] };
    for (let i = 1; i < TERMS; i++) this.addConvolution(row(i), own, points[i]);
    return values;
  }

  /** The rows of y(t) − ∫ y(t − v)·kernel(v) dv at point i, in the coefficients of y on its own panel. */
  private writeEquations({ data, columns }: Dense, i: number, t: number, edges: number[]): void {
    const { restarts: m, kernel } = this.workload;
    const basis = legendre((2 * (t - edges[0])) / (edges[1] - edges[0]) - 1, zeros(1, TERMS).data);
    for (let r = 0; r < m; r++) data.set(basis, (i * m + r) * columns + r * TERMS);
    overlay(kernel.edges, edges, t, -1, (half, panel, first, _, second) => {
      for (let from = 0; from < m; from++) {
        for (let to = 0; to < m; to++) {
          const at = (i * m + to) * columns + from * TERMS;
          addMoments(kernel.panels[panel], from * this.columns + to, first, -half, second, data, at, TERMS);
        }
      }
    });
  }

  /** Adds ∫ y(t − v)·kernel(v) dv to `total`. The moments of y on each of the kernel's panels serve all columns. */
  private addConvolution(total: Float64Array, y: Piecewise, t: number): void {
    const { restarts: m, kernel } = this.workload;
    const moments = zeros(m, NODES).data;
    let current = -1;
    const flush = () => {
      const coefficients = kernel.panels[current];
      for (let r = 0, at = 0; r < m; r++) {
        for (let column = 0; column < total.length; column++, at += TERMS) {
          let value = 0;
          for (let k = 0; k < NODES; k++) value += coefficients[at + k] * moments[r * NODES + k];
          total[column] += value;
        }
      }
      for (let k = 0; k < moments.length; k++) moments[k] = 0;
    };
    overlay(kernel.edges, y.edges, t, -1, (half, panel, first, j, second) => {
      if (panel !== current && current >= 0) flush();
      current = panel;
      for (let r = 0; r < m; r++) addMoments(y.panels[j], r, second, half, first, moments, r * NODES);
    });
    if (current >= 0) flush();
  }
}
