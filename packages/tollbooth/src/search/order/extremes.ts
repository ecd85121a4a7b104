import type { Sequence } from "../../sequences.js";

export interface Scored {
  readonly sequence: Sequence;
  readonly value: number;
  /** Where the value is simulated. */
  readonly interval?: [low: number, high: number] | null;
}

/** Ties go to dictionary order, so that a ranking does not depend on when each entry arrived. */
function compareSequences(a: Sequence, b: Sequence): number {
  const at = a.findIndex((kind, i) => kind !== b[i]);
  return at < 0 ? 0 : a[at] - b[at];
}

/** The least values (`sign` 1) or the greatest (−1) offered so far, in memory that depends only on `size`. */
export class Extremes {
  private kept: Scored[] = [];
  private bar = Infinity;

  constructor(
    private readonly size: number,
    private readonly sign: 1 | -1,
  ) {}

  /** Whether a value could be among them. */
  wants(value: number): boolean {
    return this.sign * value <= this.bar;
  }

  offer(entry: Scored): void {
    if (this.wants(entry.value) && this.kept.push(entry) >= 2 * this.size) this.list();
  }

  /** The most extreme first. */
  list(): Scored[] {
    this.kept = this.kept
      .sort((a, b) => this.sign * (a.value - b.value) || compareSequences(a.sequence, b.sequence))
      .slice(0, this.size);
    if (this.kept.length === this.size) this.bar = this.sign * this.kept[this.size - 1].value;
    return [...this.kept];
  }
}
