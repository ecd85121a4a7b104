import { fallingRoot } from "../laws/invert.js";
import { FAINT, requireNearby, tooFarOut } from "./distribution.js";

const TOLERANCE = 1e-9;
const MAX_PIECES = 20_000;

/** Lobatto's rule with 7 points on [−1, 1]. It reads both ends, so no jump of a tail can hide beside one. */
const NODES = [0, 0.4688487934707142, 0.830223896278567, 1];
const WEIGHTS = [128 / 525, 0.4317453812098626, 0.276826047361566, 1 / 21];

function lobatto(f: (t: number) => number, from: number, to: number): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const pair = (x: number) => (x === 0 ? 2 * f(middle) : f(middle - half * x) + f(middle + half * x));
  return half * NODES.reduce((total, x, i) => total + WEIGHTS[i] * pair(x), 0);
}

/** E[Wᵏ] = ∫ k·tᵏ⁻¹·P(W > t) dt, over stretches that double in length. A piece is halved until that changes nothing. */
export function integratedMoment(tail: (t: number) => number, mean: number, k: number): number {
  if (!(mean > 0 && tail(0) > 0)) return 0;
  const unit = mean / tail(0);
  const f = (x: number) => k * x ** (k - 1) * Math.max(0, tail(x * unit));
  // By Jensen's inequality the integral is at least this.
  let [least, total, pieces] = [tail(0), 0, 0];
  function refined(from: number, to: number, whole: number): number {
    const middle = (from + to) / 2;
    const [left, right] = [lobatto(f, from, middle), lobatto(f, middle, to)];
    const change = Math.abs(left + right - whole);
    if (!(change > TOLERANCE * Math.max(least, left + right))) return left + right;
    if (++pieces < MAX_PIECES) return refined(from, middle, left) + refined(middle, to, right);
    throw tooFarOut(k, change / least);
  }
  for (let from = 0, to = 1; total < Infinity; [from, to] = [to, 2 * to]) {
    total += refined(from, to, lobatto(f, from, to));
    least = Math.max(least, total);
    if (f(to) * to <= TOLERANCE * total) break;
  }
  const faint = FAINT * tail(0);
  const far = fallingRoot((x) => Math.log(Math.max(0, tail(x * unit)) / faint), 1);
  return requireNearby(k, total, faint * far ** k) * unit ** k;
}
