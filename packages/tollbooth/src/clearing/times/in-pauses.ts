// A pause is the move-up time c after an entry, in which nobody else may enter. A run is vehicles that enter one pause
// apart, and r is the time until all who have entered are served.
//
// What arrivals find in a pause. With k entered, q waiting and u left of the pause, the queue moves up whatever r
// is. So each figure is a sum, over the starts of the run under way, of a density in u times a tail of r.
import {
  asColumn,
  asRow,
  type Dense,
  identity,
  multiply,
  pooled,
  sum,
  transpose,
  zeros,
} from "@phasetype/linalg";
import { type Fitted, fitTails } from "../grid/adaptive.js";
import { addColumns, beside, rowsOf, totals } from "../grid/field.js";
import { NODES, TERMS } from "../grid/legendre.js";
import { integralOf, interpolate, type Piecewise } from "../grid/piecewise.js";
import { admissions, type Pause } from "../move-up.js";
import { inflowTo } from "../open-lane.js";
import type { QueueingState } from "../steady.js";
import { lawKinks } from "./kinks.js";
import { addTails, type Remainders, type Strip } from "./strips.js";

export class InPauses {
  /**
   * The arrivals that find each level in the pause after an entry, as in `Pause.arrivals`: for each booth, of the
   * runs from a clearing; and for each length, of the run of one arrival with each restart.
   */
  private readonly ofClearings: Float64Array[];
  private readonly ofArrival: Float64Array[][];

  constructor(
    private readonly state: QueueingState,
    private readonly pause: Pause,
  ) {
    const { setting, clearings } = state;
    this.ofClearings = Array.from(
      admissions(setting, clearings),
      ({ entering }) => pause.arrivals(entering).data,
    );
    this.ofArrival = setting.run.map(({ entering }) => {
      const found = transpose(pause.arrivals(entering));
      return Array.from({ length: found.rows }, (_, restart) => rowsOf(found, restart, 1).data);
    });
  }

  /**
   * The vehicles that join the run under way, as shares of all. One that finds q waiting waits for u + q·c, and then
   * stays for r as it is just after its entry.
   */
  joining(): { waiting: Piecewise; sojourn: Strip[] } {
    const { setting, throughput } = this.state;
    const { arrivals, booths, grid, room } = setting;
    const { terms } = this.pause;
    const queues = Math.min(booths - 1, room);
    const total = zeros(grid.nodes.length + 1, queues * terms);
    for (let booth = 2; booth <= booths && queues > 0; booth++) {
      const remainders = this.remainders(booth);
      const densities = zeros(remainders.columns, Math.min(booth - 1, room) * terms);
      for (let waiting = 0; waiting * terms < densities.columns; waiting++) {
        this.starts(booth - 1 - waiting).forEach((found, start) => {
          const own = totals(asColumn(this.level(found, waiting)), arrivals.restarts, 1 / throughput);
          densities.data.set(own, start * densities.columns + waiting * terms);
        });
      }
      addColumns(total, 0, multiply(remainders, densities));
    }
    const remainders = this.asRemainders(total);
    const sojourn = Array.from({ length: queues }, (_, waiting) =>
      this.strips(waiting, remainders, (panel) => ({
        first: waiting * terms + panel * NODES,
        densities: asRow(identity(NODES).data),
      })),
    ).flat();
    const panels = sojourn.map(({ first }) => {
      const coefficients = new Float64Array(TERMS);
      coefficients.set(remainders.masses.subarray(first, first + NODES));
      return coefficients;
    });
    return {
      waiting: integralOf({ edges: [0, ...sojourn.map(({ high }) => high)], columns: 1, panels }),
      sojourn,
    };
  }

  /** The rate of arrivals that claim the last free booth and leave more than t until the lane clears, by restart. */
  completing(): Fitted | null {
    const { arrivals, booths, moveUp, grid } = this.state.setting;
    const { restarts } = arrivals;
    const remainders = this.asRemainders(this.remainders(booths));
    const strips = Array.from({ length: booths - 1 }, (_, waiting) => {
      const levels = this.starts(booths - 1 - waiting).map((found) => this.level(found, waiting));
      return this.strips(waiting + 1, remainders, (panel) => {
        const byDegree = (level: Float64Array) =>
          rowsOf({ rows: 0, columns: restarts, data: level }, panel * NODES, NODES);
        return { first: 0, densities: beside(levels.map((level) => transpose(byDegree(level)))) };
      });
    }).flat();
    const at = (points: readonly number[]) => tailsAt(strips, restarts, points);
    const scale = sum(at([0]).data);
    if (!(scale > 0)) return null;
    const end = grid.edges[grid.panels] + booths * moveUp;
    return fitTails({ at, end, scale, kinks: this.kinks(), effort: "close" });
  }

  /**
   * The arrivals that stay but find every booth claimed, as shares of all, with the time until the lane clears.
   * There is an output for each of `count` numbers, from `least`, of those waiting that the booths will not take.
   */
  behind(least: number, count: number): Strip[] {
    const { setting, throughput } = this.state;
    const { arrivals, booths, room } = setting;
    const { terms } = this.pause;
    const remainders = this.asRemainders(this.remainders(booths));
    const stripsOf = (free: number, starts: readonly Float64Array[], first: number) => {
      const levels = Math.max(0, ...starts.map(({ length }) => length / (terms * arrivals.restarts)));
      const outputs = Math.min(count, Math.min(room, levels) - free - least);
      if (outputs <= 0) return [];
      return this.strips(free, remainders, (panel) => {
        const densities = zeros(outputs, starts.length * NODES);
        for (let output = 0; output < outputs; output++) {
          starts.forEach((found, start) => {
            const own = totals(
              asColumn(this.level(found, least + output + free)),
              arrivals.restarts,
              1 / throughput,
            );
            densities.data.set(
              own.subarray(panel * NODES, (panel + 1) * NODES),
              (output * starts.length + start) * NODES,
            );
          });
        }
        return { first, densities };
      });
    };
    // Only the runs from a clearing reach the high levels, so they have strips of their own.
    return Array.from({ length: booths }, (_, free) => {
      const starts = this.starts(booths - free);
      return [...stripsOf(free, starts.slice(0, 1), 0), ...stripsOf(free, starts.slice(1), 1)];
    }).flat();
  }

  /** Where the time until the lane clears may have kinks. */
  kinks(): number[] {
    const { setting, laws } = this.state;
    // Where measured values lie inside panels, the polynomials that stand for them jump at every edge.
    const own = laws.some((law) => law.atoms) ? Array.from(setting.grid.edges) : [0, ...lawKinks(laws)];
    return Array.from({ length: setting.booths + 1 }, (_, k) =>
      own.map((x) => x + k * setting.moveUp),
    ).flat();
  }

  /** The arrivals in the pause after the entry into a booth, from 1, for each column of `remainders` in turn. */
  private starts(booth: number): Float64Array[] {
    const none = this.ofArrival[0].map(() => new Float64Array(0));
    const ofArrivals = Array.from(
      { length: booth },
      (_, before) => this.ofArrival[booth - 1 - before] ?? none,
    );
    return [this.ofClearings[booth - 1], ...ofArrivals.flat()];
  }

  private level(found: Float64Array, level: number): Float64Array {
    const size = this.pause.terms * this.state.setting.arrivals.restarts;
    return level * size < found.length
      ? found.subarray(level * size, (level + 1) * size)
      : new Float64Array(size);
  }

  /**
   * The tail of r just after the entry into a booth, at the nodes and then below 0. The first column is for a run
   * from a clearing. The others are the rates of runs that an arrival starts at booth 1, 2, …, by restart.
   */
  private remainders(booth: number): Dense {
    const { setting, entries, maxima, runTails } = this.state;
    const { restarts } = setting.arrivals;
    const nodes = setting.grid.nodes.length;
    const table = zeros(nodes + 1, 1 + booth * restarts);
    addColumns(table, 0, asColumn(maxima[booth]));
    table.data[nodes * table.columns] = 1;
    runTails(booth).forEach((tail, length) => {
      if (length === 0) return;
      const [entry, first] = [entries[booth - length], 1 + (booth - length) * restarts];
      addColumns(table, first, { rows: nodes, columns: restarts, data: inflowTo(entry, tail).data });
      addColumns(rowsOf(table, nodes, 1), first, asRow(entry.rate.data));
    });
    return table;
  }

  private asRemainders(table: Dense): Remainders {
    const { grid } = this.state.setting;
    return { tails: interpolate(grid, table), masses: rowsOf(table, table.rows - 1, 1).data };
  }

  /** A strip for each panel of the pause, with so many whole pauses added. */
  private strips(
    pauses: number,
    remainders: Remainders,
    rest: (panel: number) => Pick<Strip, "first" | "densities">,
  ): Strip[] {
    const { edges, panels } = this.pause.grid;
    const { moveUp } = this.state.setting;
    const edge = (i: number) => (i === panels ? (pauses + 1) * moveUp : pauses * moveUp + edges[i]);
    return Array.from({ length: panels }, (_, i) => ({
      low: edge(i),
      high: edge(i + 1),
      remainders,
      ...rest(i),
    }));
  }
}

/** A row of `outputs` tails for each point. */
export function tailsAt(strips: readonly Strip[], outputs: number, points: readonly number[]): Dense {
  const values = zeros(points.length, outputs);
  points.forEach((t, i) => {
    pooled(() => addTails(rowsOf(values, i, 1).data, strips, t));
  });
  return values;
}
