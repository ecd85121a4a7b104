import type { MarkovianArrivalProcess, PhaseType } from "@phasetype/map-ph";

/** The unit of every time in a result; rates are per this unit. */
export type Unit = "s" | "min" | "h";

/** The law of one booth's service time V. Everything that the methods know of a booth is here. */
export interface ServiceLaw {
  /** Equal for equal laws, so that work on identical booths is done once. Short, even for long samples. */
  readonly key: string;
  readonly mean: number;
  readonly variance: number;
  /** P(V > x) for any real x, with relative accuracy far out. */
  tail(x: number): number;
  /** The smallest x with P(V > x) ≤ q, for 0 < q < 1. */
  inverseTail(q: number): number;
  /** Ascending points at which the tail jumps or is not analytic: atoms, a shift, the ends of a uniform. */
  readonly breakpoints: ArrayLike<number>;
  /** Distinct ascending values and their probabilities where the law is discrete, else null. */
  readonly atoms: { readonly values: Float64Array; readonly weights: Float64Array } | null;
  /** Where it has both atoms and a density: the share of the atoms, and each part as a law of its own. */
  readonly parts?: { readonly share: number; readonly discrete: ServiceLaw; readonly continuous: ServiceLaw };
  /** sup{s : E[exp(sV)] < ∞}: 0 for a heavy tail, Infinity for one lighter than every exponential. */
  readonly decayRate: number;
  /** log P(V > x), finite beyond the point where the tail underflows; −Infinity past the support. */
  logTail(x: number): number;
  /** The phase-type form, or null. It is built on request, so that its order can be checked first. */
  readonly phaseType: { readonly order: number; build(): PhaseType } | null;
  /** A stream of service times that draws from `random`, which is uniform on [0, 1). */
  sampler(random: () => number): () => number;
}

export interface Booth {
  /** The name in the model, or "booth 3" for an unnamed booth in third place. */
  readonly name: string;
  readonly law: ServiceLaw;
}

/** A checked model: plain numbers in one unit, and one entry a booth, booth 1 (downstream) first. */
export interface Lane {
  readonly unit: Unit | null;
  readonly arrivals: MarkovianArrivalProcess;
  readonly booths: readonly Booth[];
  /** From one vehicle starting to move until the next can be in its place. 0 in the ideal lane. */
  readonly moveUp: number;
  /** Places to wait: an arrival that would have to wait and finds them all taken is lost. Infinity for no end. */
  readonly room: number;
}
