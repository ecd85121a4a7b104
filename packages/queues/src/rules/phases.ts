import { InputError, LimitError, nearestName } from "@phasetype/linalg";

export type Fields = Readonly<Record<string, unknown>>;

const MAX_PHASES = 100_000;
/** The longest array or string in a state. */
const MAX_LENGTH = 1000;

/** A value as a message shows it, such as `{ level: 2, away: true }`. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (depth > 3) return "…";
  const parts = Object.entries(value)
    .slice(0, 13)
    .map(([key, part], i) =>
      i === 12 ? "…" : `${Array.isArray(value) ? "" : `${key}: `}${show(part, depth + 1)}`,
    );
  return Array.isArray(value) ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
}

export const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The end of a message about a key that is none of `known`. */
export function instead(key: string, known: readonly string[]): string {
  const nearest = nearestName(key, known);
  return nearest ? `Did you mean "${nearest}"?` : `The fields are ${known.join(", ")}.`;
}

/** A tree with a branch for each value of each field in turn. */
interface Node {
  phase: number;
  branches: Map<unknown, Node> | undefined;
}

const [OPEN, CLOSE] = [{}, {}];

function branch(node: Node, key: unknown): Node {
  node.branches ??= new Map();
  let next = node.branches.get(key);
  if (!next) {
    next = { phase: -1, branches: undefined };
    node.branches.set(key, next);
  }
  return next;
}

/** `undefined` for a value that no state may hold. */
function follow(node: Node, value: unknown, depth: number): Node | undefined {
  if (typeof value === "boolean" || typeof value === "string" || Number.isFinite(value))
    return branch(node, value);
  if (!Array.isArray(value) || depth > 8) return undefined;
  let at: Node | undefined = branch(node, OPEN);
  for (let i = 0; i < value.length && at; i++) at = follow(at, value[i], depth + 1);
  return at && branch(at, CLOSE);
}

const frozen = (value: unknown): unknown => (Array.isArray(value) ? Object.freeze(value.map(frozen)) : value);
const lengthOf = (value: unknown): number =>
  Array.isArray(value)
    ? value.reduce((all, part) => all + lengthOf(part), 0)
    : typeof value === "string"
      ? value.length
      : 1;

/** Numbers the phases as they are met. A phase is a state without its level. */
export class Phases {
  private readonly list: Fields[] = [];
  private readonly names: readonly string[];
  private readonly root: Node = { phase: -1, branches: undefined };

  constructor(private readonly start: Fields) {
    this.names = Object.keys(start).filter((name) => name !== "level");
  }

  get count(): number {
    return this.list.length;
  }

  /** A new object, which the user's functions may keep. */
  state(level: number, phase: number): Fields {
    const state = { ...this.list[phase] };
    state.level = level;
    return state;
  }

  /** The phase after the `changes` to `phase`, which is −1 for none. `subject` begins a message about them. */
  after(phase: number, changes: Fields, subject: () => string): number {
    const { names } = this;
    const before = phase < 0 ? this.start : this.list[phase];
    let isSame = phase >= 0;
    for (const name in changes) {
      if (name === "level") continue;
      if (!names.includes(name)) {
        throw new InputError(
          `${subject()} has the field "${name}", which start lacks. ${instead(name, ["level", ...names])}`,
        );
      }
      isSame &&= changes[name] === before[name];
    }
    if (isSame) return phase;
    let node = this.root;
    for (const name of names) {
      const value = name in changes ? changes[name] : before[name];
      const next = follow(node, value, 0);
      if (!next) {
        throw new InputError(
          `${subject()} has ${name}: ${show(value)}, but a field must be a finite number, a string, a Boolean or an array of them.`,
        );
      }
      node = next;
    }
    if (node.phase < 0) node.phase = this.add({ ...before, ...changes }, subject);
    return node.phase;
  }

  private add(state: Record<string, unknown>, subject: () => string): number {
    const longest = Math.max(...Object.values(state).map(lengthOf));
    if (this.count < MAX_PHASES && longest <= MAX_LENGTH) {
      for (const name of this.names) state[name] = frozen(state[name]);
      return this.list.push(state) - 1;
    }
    const [size, limit, what] =
      longest > MAX_LENGTH
        ? [longest, MAX_LENGTH, "items in a field"]
        : [this.count + 1, MAX_PHASES, "phases"];
    throw new LimitError(
      `${subject()} passes the limit of ${limit} ${what}, so the phases seem to have no end. Only the level may grow without end: put a bound on the other fields.`,
      { size, limit },
    );
  }
}
