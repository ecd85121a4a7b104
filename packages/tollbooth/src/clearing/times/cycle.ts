import { add, type Dense, factor, identity, type LU, multiply, transpose, zeros } from "@phasetype/linalg";
import { type Arrivals, byPhase } from "../arrivals.js";
import type { Ladder } from "../full-lane/ladder.js";
import { addTo, columnsOf, type Field, mix, rowsOf } from "../grid/field.js";
import { NODES } from "../grid/legendre.js";
import { mapDistinct, type Sweep } from "../grid/sweep.js";

/**
 * Sweeps an inflow to booth K, by restart, while counting the queue modulo K. An arrival that completes a batch adds
 * that batch's whole time to the wait; here that time is cut out, and the count resumes where the ladder lands.
 *
 * A restart is one of the laws that the arrival phase can have just after an arrival; renewal arrivals have one. The
 * ladder is that of `full-lane/ladder.ts`.
 *
 * Gives a row for each node and, for each column of the source, these columns: the rate of completing a batch
 * by restart, then for each count the share of arrivals that find it.
 */
export function sweepCycle(
  arrivals: Arrivals,
  { booths, heights }: Ladder,
  sweep: Sweep,
  source: Field,
): Dense {
  const { phases: m, restarts } = arrivals;
  const size = NODES * restarts;
  const afterRestart = multiply(arrivals.V, heights);
  const landings = Array.from({ length: booths }, (_, j) => transpose(columnsOf(afterRestart, j * m, m)));

  /** Takes one panel through the counts 0…K−1, given the rate of completing. */
  const round = (step: Dense, completing: Field, entering: Field, rights?: readonly Field[]) => {
    const input = zeros(step.columns, completing.columns);
    const counts: Dense[] = [];
    let moving = entering;
    for (let j = 0; j < booths; j++) {
      input.data.set(addTo(mix(landings[j], completing), byPhase(arrivals, moving)).data);
      if (rights) input.data.set(rights[j].data, NODES * m * input.columns);
      counts.push(multiply(step, input));
      moving = rowsOf(counts[j], 0, size);
    }
    return { completed: moving, counts };
  };
  const steps = sweep.steps.byPhase();
  const loops: LU[] = mapDistinct(steps, (step) =>
    factor(add(identity(size), round(step, identity(size), zeros(size, size)).completed, -1)),
  );

  const { columns } = source;
  const result = zeros(steps.length * NODES, columns * (restarts + booths));
  let rights = landings.map(() => zeros(m, columns));
  for (let panel = steps.length - 1; panel >= 0; panel--) {
    const [step, entering] = [steps[panel], rowsOf(source, panel * size, size)];
    const completing = loops[panel].solve(round(step, zeros(size, columns), entering, rights).completed);
    const { counts } = round(step, completing, entering, rights);
    rights = counts.map((swept) => rowsOf(swept, size, m));
    writePanel(rowsOf(result, panel * NODES, NODES), completing, counts, arrivals);
  }
  return result;
}

/** For each node and column: the rate of completing by restart, then the share of arrivals that find each count. */
function writePanel(
  { data }: Dense,
  completing: Field,
  counts: readonly Dense[],
  { restarts, rate }: Arrivals,
): void {
  const { rows, columns } = completing;
  const outputs = restarts + counts.length;
  for (let row = 0, from = 0; row < rows; row++) {
    const node = Math.floor(row / restarts);
    for (let column = 0; column < columns; column++, from++) {
      const at = (node * columns + column) * outputs;
      data[at + (row % restarts)] = completing.data[from];
      for (let j = 0; j < counts.length; j++) data[at + restarts + j] += counts[j].data[from] / rate;
    }
  }
}
