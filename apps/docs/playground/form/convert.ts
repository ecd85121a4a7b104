/** Changing the kind of a law or of the arrivals keeps the lane as like as it can. */
import { type Entry, entriesIn, isEntry, typeOf } from "../entries.js";
import { describePart, LAWS, PER_HOUR, round, type Units, writeTime } from "./values.js";

/** A booth with another law. Its shift goes with the old one. */
export function withLaw({ name, count, byClass, cost }: Entry, law: Entry): Entry {
  return { name, ...law, count, byClass, cost };
}

/** The law of a booth, without what belongs to the booth. */
export function lawOf({ name: _name, count: _count, byClass: _byClass, cost: _cost, ...law }: Entry): Entry {
  return law;
}

const basisOf = ({ observed, source }: Entry): Entry => ({ observed, source });

/** The mean and spread of a law. Of a half-typed one, they are what its fields still tell. */
function momentsOf(law: Entry, { unit }: Units): { mean: number; sd: number } {
  const described = (booth: Entry) => describePart({ booths: [booth] }, unit)?.booths[0];
  const whole = described(law);
  const time = (value: unknown) => described({ type: "exponential", mean: value })?.mean;
  const mean = whole?.mean ?? [law.mean, law.value, law.mode, law.max, law.min].map(time).find(Boolean) ?? 1;
  return { mean, sd: whole?.sd || time(law.sd) || mean / 4 };
}

/** A law of another family with the same mean, and the same spread as far as the family allows. */
export function convertLaw(booth: Entry, type: string, units: Units): Entry {
  const { mean, sd } = momentsOf(lawOf(booth), units);
  const write = (value: unknown, kind: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => write(item, kind));
    if (isEntry(value)) return written(value);
    if (kind === "number" || value === 0) return value;
    const short = round(Number(value));
    return kind === "time" ? writeTime(short, units) : units.unit && !units.declared ? `${short}/s` : short;
  };
  const written = (law: Entry): Entry => ({
    type: law.type,
    ...Object.fromEntries(LAWS[String(law.type)].fields.map(({ key, kind }) => [key, write(law[key], kind)])),
  });
  return withLaw(booth, { ...written({ ...LAWS[type].like(mean, sd) }), ...basisOf(booth) });
}

/** The mean rate of any arrivals, whatever their periods open. */
export function meanRateOf(arrivals: Entry, { unit }: Units): number | undefined {
  const periods = entriesIn(arrivals.periods).map(({ duration, rate }) => ({ duration, rate }));
  return describePart({ arrivals: periods.length > 0 ? { type: "schedule", periods } : arrivals }, unit)
    ?.arrivalRate;
}

/** Arrivals of another kind at the same mean rate. */
export function convertArrivals(arrivals: Entry, type: string, units: Units): Entry {
  const mean = meanRateOf(arrivals, units) ?? 0.05;
  // Multiples of one short number keep their rows' sums at zero when they are written out.
  const perHour = units.unit ? PER_HOUR[units.unit] : 1;
  const base = round(mean * perHour);
  const rate = (factor: number) =>
    units.unit && factor ? `${round(factor * base, 9)}/h` : round(factor * base, 9);
  const rates = (rows: number[][]) => rows.map((row) => row.map(rate));
  const kinds: Record<string, Entry> = {
    poisson: { rate: rate(1) },
    mmpp: {
      generator: rates([
        [-0.1, 0.1],
        [0.1, -0.1],
      ]),
      rates: [rate(0.5), rate(1.5)],
    },
    map: {
      D0: rates([
        [-0.6, 0.1],
        [0.1, -1.6],
      ]),
      D1: rates([
        [0.5, 0],
        [0, 1.5],
      ]),
    },
    schedule: {
      periods: [0.75, 1.5, 0.75].map((factor) => ({
        duration: units.unit ? "1 h" : round(200 / mean, 1),
        rate: rate(factor),
      })),
    },
    renewal: { headway: { type: "erlang", phases: 2, mean: writeTime(round(1 / mean), units) } },
  };
  return { type, ...kinds[type], ...basisOf(arrivals) };
}

/**
 * Changes an entry's `type` without losing what was typed: a type that the user has filled in comes back as it was
 * left, and any other is converted from the last of those, never from another conversion.
 */
export function switcher<Made extends Entry | undefined>(convert: (from: Entry, type: string) => Made) {
  const typed = new Map<string, Entry>();
  let source: Entry = {};
  let given = "";
  const keyOf = (entry: Entry) =>
    JSON.stringify(
      Object.entries(entry)
        .filter(([, value]) => value !== undefined)
        .sort(),
    );
  return (present: Entry, type: string): Entry | Made => {
    if (keyOf(present) !== given) {
      source = present;
      typed.set(typeOf(present), present);
    }
    const next = typed.get(type) ?? convert(source, type);
    given = keyOf(next ?? present);
    return next;
  };
}
