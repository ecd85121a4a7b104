import { type Absorbing, resolvent } from "./resolvent.js";

/**
 * start·exp(T·t)·column, from its Laplace transform at one point σ (Weeks 1966). With Z = 2σ·(σI − T)⁻¹ it is
 *
 *     Σ start·Z·(I − Z)ⁿ·column · exp(−σt)·Lₙ(2σt),    for the Laguerre polynomials Lₙ.
 *
 * A term costs one solve, whatever the rates and the time. The error is absolute, so a tiny value has few digits.
 */
export class LaguerreSeries {
  private readonly terms: number[] = [];
  private readonly rest: Float64Array;
  private readonly spare: Float64Array;
  private readonly solver: ReturnType<typeof resolvent>;

  constructor(
    chain: Absorbing,
    private readonly start: Float64Array,
    column: Float64Array,
    private readonly sigma: number,
  ) {
    this.rest = column.slice();
    this.spare = column.slice();
    this.solver = resolvent(chain, sigma);
  }

  /** The products that one term takes. */
  get work(): number {
    return this.solver.work;
  }

  /**
   * The sum from `count` terms. Rates far from σ leave partial sums that swing about the limit as cos(2·√(2σt·n)), or
   * alternate. A mean of them with Gaussian weights in √n cancels both. They fall to 1e-13 at the last term. Steep ones
   * suit a smooth law, and wide ones, from a `steepness` of 11, suit one that has a sudden fall.
   */
  at(t: number, count: number, steepness: number): number {
    while (this.terms.length < count) this.extend();
    const x = 2 * this.sigma * t;
    let [before, polynomial, partial, total, weights] = [0, Math.exp(-x / 2), 0, 0, 0];
    for (let n = 0; n < count; n++) {
      partial += this.terms[n] * polynomial;
      [before, polynomial] = [polynomial, ((2 * n + 1 - x) * polynomial - n * before) / (n + 1)];
      const weight = Math.exp(-((steepness * (Math.sqrt(n / count) - 1) + 5.5) ** 2));
      total += weight * partial;
      weights += weight;
    }
    return total / weights;
  }

  private extend(): void {
    const { rest, start } = this;
    const [solved, factor] = [this.solver.solve(rest, this.spare), 2 * this.sigma];
    let term = 0;
    for (let i = 0; i < rest.length; i++) {
      term += start[i] * solved[i];
      const left = rest[i] - factor * solved[i];
      // Subnormal numbers are slow.
      rest[i] = Math.abs(left) > 1e-280 ? left : 0;
    }
    this.terms.push(factor * term);
  }
}
