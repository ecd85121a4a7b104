import type { SparseRows } from "@phasetype/linalg";

/** The communicating classes of a chain. Class c has the states `order[starts[c]]` to `order[starts[c + 1] − 1]`. */
export interface Classes {
  readonly order: Int32Array;
  readonly starts: readonly number[];
  readonly classOf: Int32Array;
}

/** A class comes after every class that it reaches, and its states are in rising order (Tarjan 1972). */
export function classesOf({ starts: rows, indices }: SparseRows): Classes {
  const size = rows.length - 1;
  const [order, met, lowest, stack, path] = Array.from({ length: 5 }, () => new Int32Array(size));
  const classOf = new Int32Array(size).fill(-1);
  const next = Int32Array.from(rows);
  const starts = [0];
  for (let root = 0, clock = 0, held = 0; root < size; root++) {
    path[0] = root;
    for (let depth = met[root] ? -1 : 0; depth >= 0; ) {
      const i = path[depth];
      if (!met[i]) {
        met[i] = lowest[i] = ++clock;
        stack[held++] = i;
      }
      if (next[i] < rows[i + 1]) {
        const j = indices[next[i]];
        if (!met[j]) path[++depth] = j;
        else {
          if (classOf[j] < 0) lowest[i] = Math.min(lowest[i], lowest[j]);
          next[i]++;
        }
        continue;
      }
      depth--;
      if (lowest[i] < met[i]) continue;
      const first = starts[starts.length - 1];
      let end = first;
      do {
        order[end++] = stack[--held];
        classOf[stack[held]] = starts.length - 1;
      } while (stack[held] !== i);
      if (end > first + 1) order.subarray(first, end).sort();
      starts.push(end);
    }
  }
  return { order, starts, classOf };
}

export const statesIn = ({ order, starts }: Classes, c: number) => order.subarray(starts[c], starts[c + 1]);

/** For each class, whether a move leads from it to another class that passes `test`, given the answers so far. */
export function leadsTo(
  { starts, indices }: SparseRows,
  { order, classOf, starts: firsts }: Classes,
  test: (other: number, found: Uint8Array) => boolean,
): Uint8Array {
  const found = new Uint8Array(firsts.length - 1);
  for (const i of order) {
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const other = classOf[indices[k]];
      if (other !== classOf[i] && test(other, found)) found[classOf[i]] = 1;
    }
  }
  return found;
}

/** The classes that no move leaves, and in which no state has a positive `exit`. */
export function closedClasses(rates: SparseRows, exit: ArrayLike<number>): Int32Array[] {
  const classes = classesOf(rates);
  const isOpen = leadsTo(rates, classes, () => true);
  for (const i of classes.order) if (exit[i] > 0) isOpen[classes.classOf[i]] = 1;
  return [...isOpen.keys()].filter((c) => !isOpen[c]).map((c) => statesIn(classes, c));
}
