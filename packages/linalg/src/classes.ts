import { type Dense, type DenseInput, requireFit, toDense } from "./dense.js";

/** States that all reach each other. */
export interface CommunicatingClass {
  /** In rising order. */
  readonly states: number[];
  /** True where no state outside can be reached. */
  readonly closed: boolean;
}

/** Whether every state leads straight to state 0 and back, as in a dense matrix. */
function isStar({ rows: n, data }: Dense): boolean {
  for (let j = 1; j < n; j++) if (data[j] === 0 || data[j * n] === 0) return false;
  return n > 1;
}

/**
 * The communicating classes of the graph that has an edge for each nonzero entry of `a`. A class comes after
 * every class that it reaches (Tarjan 1972, without recursion).
 */
export function communicatingClasses(matrix: DenseInput): CommunicatingClass[] {
  const a = toDense(matrix);
  requireFit(a.rows === a.columns, "classify the states of a matrix that is not square", a);
  const { rows: n, data } = a;
  if (isStar(a)) return [{ states: Array.from({ length: n }, (_, i) => i), closed: true }];
  const visit: number[] = new Array(n).fill(0); // From 1 while on the stack; −1 once placed in a class.
  const lowest = visit.slice();
  const cursor = visit.slice();
  const leaves: boolean[] = new Array(n).fill(false);
  const stack: number[] = [];
  const classes: CommunicatingClass[] = [];
  let clock = 0;
  for (let root = 0; root < n; root++) {
    const path = visit[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const i = path[path.length - 1];
      if (visit[i] === 0) {
        visit[i] = lowest[i] = ++clock;
        stack.push(i);
      }
      let j = cursor[i];
      for (; j < n; j++) {
        if (data[i * n + j] === 0) continue;
        if (visit[j] === 0) break;
        if (visit[j] < 0) leaves[i] = true;
        else if (lowest[j] < lowest[i]) lowest[i] = lowest[j];
      }
      cursor[i] = j;
      if (j < n) {
        path.push(j);
        continue;
      }
      path.pop();
      if (lowest[i] < visit[i]) continue;
      const states = stack.splice(stack.lastIndexOf(i)).sort((x, y) => x - y);
      for (const state of states) visit[state] = -1;
      classes.push({ states, closed: !states.some((state) => leaves[state]) });
    }
  }
  return classes;
}
