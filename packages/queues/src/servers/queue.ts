import {
  checkWhole,
  InputError,
  type MatrixInput,
  nearestName,
  UnstableError,
  type VectorInput,
} from "@phasetype/linalg";
import { MarkovianArrivalProcess, PhaseType } from "@phasetype/map-ph";

/** One queue before like servers, first come, first served: MAP/PH/c/N+M. */
export interface Queue {
  readonly arrivals: MarkovianArrivalProcess | { readonly D0: MatrixInput; readonly D1: MatrixInput };
  readonly service: PhaseType | { readonly alpha: VectorInput; readonly T: MatrixInput };
  /** 1 unless given. */
  readonly servers?: number;
  /** Places to wait, from 0. Without end unless given. */
  readonly room?: number;
  /** The mean of an exponential time after which a waiting customer leaves. None leaves unless it is given. */
  readonly patience?: number;
}

/** A queue, checked. */
export interface Model {
  readonly arrivals: MarkovianArrivalProcess;
  readonly service: PhaseType;
  readonly servers: number;
  readonly room: number;
  /** θ, the rate at which each waiting customer leaves. */
  readonly leaving: number;
  readonly load: number;
}

const FIELDS = ["arrivals", "service", "servers", "room", "patience"];

const invalid = (field: string, complaint: string) =>
  new InputError(`${field} ${complaint}.`, { path: [field] });

/** Builds a law or a process from the two `parts` of a field, whose name goes into any error. */
function build<Built>(
  field: string,
  value: unknown,
  parts: readonly string[],
  kind: string,
  from: () => Built,
): Built {
  if (typeof value !== "object" || value === null || !parts.every((part) => part in value)) {
    throw invalid(field, `must be a ${kind}, or { ${parts.join(", ")} }`);
  }
  try {
    return from();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`In ${field}: ${error.message}`, { path: [field, ...error.path] });
  }
}

export function readQueue(queue: Queue): Model {
  if (typeof queue !== "object" || queue === null || Array.isArray(queue)) {
    throw new InputError(`A queue must be an object with the fields ${FIELDS.join(", ")}.`);
  }
  const stray = Object.keys(queue).find((key) => !FIELDS.includes(key));
  if (stray !== undefined) {
    const nearest = nearestName(stray, FIELDS);
    throw invalid(
      stray,
      `is not a field of a queue. ${nearest ? `Use "${nearest}"` : `They are ${FIELDS.join(", ")}`}`,
    );
  }
  const { arrivals: process, service: law, servers = 1, room = Infinity, patience = Infinity } = queue;
  const arrivals = build("arrivals", process, ["D0", "D1"], "MarkovianArrivalProcess", () =>
    process instanceof MarkovianArrivalProcess
      ? process
      : new MarkovianArrivalProcess(process.D0, process.D1),
  ).trimmed();
  const service = build("service", law, ["alpha", "T"], "PhaseType", () =>
    law instanceof PhaseType ? law : new PhaseType(law.alpha, law.T),
  ).trimmed();
  if (service.atomAtZero > 0) {
    throw invalid(
      "service",
      `is 0 with probability ${Number(service.atomAtZero.toPrecision(6))}, but alpha must sum to 1. Give those customers a very fast phase`,
    );
  }
  checkWhole(servers, "servers", 1);
  if (room !== Infinity) checkWhole(room, "room", 0);
  if (typeof patience !== "number" || !(patience > 0 && 1 / patience < Infinity)) {
    throw invalid(
      "patience",
      `is ${typeof patience === "string" ? `"${patience}"` : patience}, but must be a number above 0. Where nobody waits, use room: 0`,
    );
  }
  const capacity = servers / service.mean;
  const load = arrivals.rate / capacity;
  if (room === Infinity && patience === Infinity && load >= 1 - 16 * Number.EPSILON) {
    const [shownLoad, shownCapacity] = [load, capacity].map((x) => Number(x.toPrecision(8)));
    throw new UnstableError(
      `The queue has no steady state: its load is ${shownLoad}, and the arrival rate must be below ${shownCapacity}. Add servers, or give room or patience.`,
      { load, capacity },
    );
  }
  return { arrivals, service, servers, room, leaving: 1 / patience, load };
}
