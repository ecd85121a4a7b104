import { ConvergenceError } from "@phasetype/linalg";
import type { Lane, ServiceLaw } from "../model/lane.js";

/** Error allowed on each piece of the integral, as a share of the longest mean service. */
const TOLERANCE = 1e-12;
const MAX_HALVINGS = 100;

/**
 * The highest rate that a lane can carry, K / (K·c + E[max(V₁…V_K)]). The solvers have their own; this one keeps
 * the simulator independent of them.
 *
 * E[max] = Σ E[V_k] − ∫ (Σ S_k − M), with S_k the tails and M that of the maximum. The integrand is the
 * mean number of services beyond the first that outlast x, so it falls like the square of a heavy tail.
 */
export function laneCapacity({ booths, moveUp }: Pick<Lane, "booths" | "moveUp">): number {
  const key = booths.map(({ law }) => law.key).join();
  const longest = known.get(key) ?? meanOfMaximum(booths);
  if (known.size >= 1000) known.clear();
  known.set(key, longest);
  return booths.length / (booths.length * moveUp + longest);
}

/** Days and searches ask for the same booths many times. */
const known = new Map<string, number>();

function meanOfMaximum(booths: Lane["booths"]): number {
  const copies = new Map<ServiceLaw, number>();
  for (const { law } of booths) copies.set(law, (copies.get(law) ?? 0) + 1);
  const laws = [...copies];
  const overlap = (x: number) => {
    let outlasting = 0;
    let logNone = 0;
    for (const [law, count] of laws) {
      const tail = law.tail(x);
      outlasting += count * tail;
      logNone += count * Math.log1p(-tail);
    }
    return outlasting + Math.expm1(logNone);
  };

  const scale = Math.max(...laws.map(([law]) => law.mean));
  const end = Math.max(...laws.map(([law]) => law.inverseTail(1e-14)));
  const knots = [0, end];
  for (let x = scale / 1024; x < end; x *= 2) knots.push(x);
  for (const [{ breakpoints }] of laws)
    for (let i = 0; i < breakpoints.length; i++) knots.push(breakpoints[i]);
  const sorted = Float64Array.from(knots).sort();

  let longest = booths.reduce((sum, { law }) => sum + law.mean, 0);
  for (let i = 1; i < sorted.length && booths.length > 1; i++) {
    if (sorted[i] > sorted[i - 1]) longest -= integrate(overlap, sorted[i - 1], sorted[i], TOLERANCE * scale);
  }
  return longest;
}

/** Adaptive Simpson's rule for a falling f that may jump at `to`, where its limit from the left is used. */
function integrate(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const refine = (a: number, b: number, fa: number, fm: number, fb: number, depth: number): number => {
    const [m, width] = [(a + b) / 2, b - a];
    const [fl, fr] = [f((a + m) / 2), f((m + b) / 2)];
    const coarse = (width * (fa + 4 * fm + fb)) / 6;
    const fine = (width * (fa + 4 * fl + 2 * fm + 4 * fr + fb)) / 12;
    const error = Math.abs(fine - coarse);
    if (error <= 15 * tolerance) return fine + (fine - coarse) / 15;
    if (depth === MAX_HALVINGS) {
      throw new ConvergenceError(`The lane's capacity could not be integrated near ${m}.`, {
        residual: error,
      });
    }
    return refine(a, m, fa, fl, fm, depth + 1) + refine(m, b, fm, fr, fb, depth + 1);
  };
  const [first, last] = [f(from), f(to * (1 - Number.EPSILON))];
  return first === last ? first * (to - from) : refine(from, to, first, f((from + to) / 2), last, 0);
}
