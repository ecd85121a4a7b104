import { checkWhole, InputError, LimitError } from "@phasetype/linalg";
import { isMarkovian } from "../../model/plaza.js";
import { lanesOf, type SteadySite, servicesOf } from "../../model/site.js";
import type { SearchOptions } from "../../pacing.js";
import { checkPresent, type Records } from "../engine/records.js";
import { recursionOf, scaleOf, tieOf } from "../engine/ties.js";
import { SteadyFeed } from "../sources/steady-feed.js";
import type { Source } from "../sources/traffic.js";
import { fineGrain } from "../tally/grain.js";
import { WHOLE } from "../tally/sheets.js";
import { BATCHES, Tally } from "../tally/tally.js";
import { type Needs, Reader } from "./reader.js";
import { Watch } from "./watch.js";

/** The vehicles of a run, unless it is told otherwise. Every command uses it, so a path has one value in all of them. */
export const VEHICLES = 1_000_000;
const MAX_VEHICLES = 50_000_000_000;

/** Each batch has this many slices. Correlation between their mean waits shows a run that is too short. */
const SLICES = 12;

/** Progress is reported at least once in this many blocks. */
const REPORTED = 1024;

/** What a steady run is asked for. */
export interface SteadyRequest extends Source, SearchOptions {
  readonly needs: Needs;
  readonly load: number;
  readonly stable: boolean;
  readonly vehicles?: number;
  readonly warmUp?: number;
  readonly replays?: number;
  readonly keepsBatches?: boolean;
}

/**
 * A run of steady arrivals, cut into batches after its warm-up. Or a log, replayed from empty lanes so many times
 * that each batch is whole replays. At the end the lanes empty, so that every vehicle is followed out.
 */
export class SteadyRun {
  readonly tally: Tally;
  readonly vehicles: number;
  readonly warmUp: number;
  readonly replays: number;
  /** The time measured, in one replay on average. It is known only with a census. */
  duration = 0;
  /** The mean wait in each slice, over its arrivals. */
  private readonly slices: number[] = [];

  constructor(
    private readonly site: SteadySite,
    readonly request: SteadyRequest,
  ) {
    ({ vehicles: this.vehicles, warmUp: this.warmUp, replays: this.replays } = sizeOf(site, request));
    const plaza = recursionOf(site);
    if (plaza?.lanes !== 1 && !request.stable)
      checkPresent((plaza ? 1 : 2 + site.later.length) * this.vehicles * (1 - 1 / request.load));
    this.tally = new Tally(
      fineGrain(scaleOf(site), tieOf(site, request.trace), this.vehicles * this.replays),
      request.keepsBatches,
    );
    this.run();
    if (this.tally.at("time.waiting")) return;
    throw new InputError(`None of the ${this.vehicles} vehicles measured found room. Run more.`, {
      path: ["vehicles"],
    });
  }

  get hasIntervals(): boolean {
    return this.replays > 1 || (this.request.stable && this.vehicles >= BATCHES);
  }

  /** The reasons to distrust the run. */
  get warnings(): string[] {
    const { site, vehicles, replays, tally, slices } = this;
    const { trace, stable, load } = this.request;
    if (!stable) {
      return [
        `The ${!recursionOf(site) ? "site" : lanesOf(site) > 1 ? "plaza" : "lane"} is overloaded: its load is ${Number(load.toPrecision(4))}, so it has no steady state. ` +
          `The figures describe these ${vehicles} vehicles until the last has left, and grow with the length of the run.`,
      ];
    }
    if (replays > 1) return [];
    if (vehicles < BATCHES) return [`A run of fewer than ${BATCHES} vehicles gives no intervals.`];

    // A rate that misses the model's by three half-widths does so by chance in one run of 200,000.
    const seen = !trace && isMarkovian(site.arrivals) && tally.at("seenRate")?.mean();
    if (seen && Math.abs(seen.value - site.arrivals.rate) > 3 * seen.halfWidth) {
      return [
        `Vehicles came at ${Number(((100 * seen.value) / site.arrivals.rate).toPrecision(3))}% of the model's rate: the run is too short to pass ` +
          "through every phase of the arrivals, so its figures are not those of the steady state. Run more vehicles, or solve the lane.",
      ];
    }

    const remedy = trace ? "A longer log would settle them." : "Run more vehicles.";
    const waits =
      (this.request.needs.laws?.includes("time.waiting") ?? true) ? tally.at("time.waiting") : null;
    const waited = waits ? Math.round(waits.tail(0).value * waits.weight) : Infinity;
    // A mean over fewer waits is too far from normal for its interval.
    if (waited < 200 && site.groups.some(({ room }) => room > 0))
      return [
        `Only ${waited} of ${vehicles} vehicles waited, too few to trust the figures on waiting. ${remedy}`,
      ];
    // Slices more alike than this are shorter than the lane's memory, and batches then barely outlast it.
    return vehicles < BATCHES * SLICES || lagCorrelation(slices) > 0.5
      ? [`The run is short beside the time that a queue lasts, so its intervals may be too narrow. ${remedy}`]
      : [];
  }

  private run(): void {
    const { site, request, tally, vehicles, warmUp, replays } = this;
    const reader = new Reader(site, tally.grain, request.needs);
    const feed = new SteadyFeed(site, request, false, request.needs.census);
    const total = warmUp + vehicles;
    const slices = replays > 1 ? 1 : BATCHES * SLICES;
    const upTo = (slice: number) => warmUp + Math.floor((slice * vehicles) / slices);
    const plaza = recursionOf(site);
    const mayLag = replays === 1 && plaza?.lanes === 1 && plaza.room === Infinity;
    const watch =
      reader.census && new Watch(reader.census, mayLag ? () => new SteadyFeed(site, request) : null);
    let blocks = 0;

    for (let replay = 0; replay < replays; replay++) {
      const report = () => {
        const done = replay * total + feed.count - (reader.census?.waiting ?? 0);
        request.onProgress?.({ done, total: replays * total });
        request.signal?.throwIfAborted();
      };
      /** Tallies the vehicles that have gone, but for those of the warm-up, and gives the sum of their waits. */
      const read = (admitted: Records | null) => {
        let waited = 0;
        for (const gone of feed.engine.finished(admitted))
          if (gone.first >= replay * total + warmUp) waited += reader.read(gone);
        return waited;
      };
      /** Runs until so many have come, and gives the mean wait of those measured. */
      const runUntil = (count: number) => {
        const { count: before, elapsed } = feed;
        let waited = 0;
        while (feed.count < count) {
          const records = feed.next(count);
          waited += read(records);
          watch?.follow(records, feed, count);
          if (++blocks % REPORTED === 0) report();
        }
        if (count > warmUp)
          reader.sheets.counter("seenRate", WHOLE).addRatio(count - before, feed.elapsed - elapsed);
        return waited / Math.max(1, count - before);
      };

      if (replay > 0) feed.replay();
      reader.census?.restartAt(0);
      runUntil(warmUp);
      reader.census?.close();
      for (let slice = 0; slice < slices; ) {
        reader.open(WHOLE);
        do this.slices[slice++] = runUntil(upTo(slice));
        while (slice % SLICES > 0 && slice < slices);
        if (slice === slices) {
          const rest = feed.finish();
          if (rest.moves) reader.census?.follow(rest);
          read(null);
        }
        while (slice === slices && watch?.drain(total)) if (++blocks % REPORTED === 0) report();
        const endsBatch = replays === 1 || (replay + 1) * BATCHES >= (tally.batches + 1) * replays;
        this.duration += reader.close(WHOLE, endsBatch) / replays;
        if (!endsBatch) continue;
        tally.add(reader.take());
        report();
      }
    }
  }
}

function sizeOf(site: SteadySite, request: SteadyRequest): Record<"vehicles" | "warmUp" | "replays", number> {
  const { trace, stable } = request;
  const given = request.warmUp === undefined ? undefined : checkWhole(request.warmUp, "warmUp", 0);
  const vehicles = checkWhole(
    request.vehicles ?? (trace ? Math.max(1, trace.length - (given ?? 0)) : VEHICLES),
    "vehicles",
    1,
  );
  // Batches are taken to be long enough to forget each other, so one is enough to forget the empty start.
  const warmUp = given ?? (trace || !stable ? 0 : Math.ceil(vehicles / BATCHES));

  const asked = vehicles + (given ?? 0);
  if (trace && asked > trace.length) {
    throw new InputError(
      `The run needs ${asked} vehicles, warm-up included, but there are only ${trace.length} arrival times.`,
      { path: ["vehicles"] },
    );
  }
  if (!trace && request.replays !== undefined)
    throw new InputError("replays are of a log, so they need arrivalTimes.", { path: ["replays"] });
  // Slices of one short replay are far from independent. Whole replays are independent.
  const isRandom = recursionOf(site)?.lanes !== 1 || servicesOf(site).some(({ law }) => law.variance > 0);
  const enough = Math.max(
    Math.min(BATCHES, Math.ceil((5 * VEHICLES) / asked)),
    Math.min(2000, Math.ceil(VEHICLES / 5 / asked)),
  );
  const replays = checkWhole(request.replays ?? (trace && isRandom ? enough : 1), "replays", 1);
  if (asked * replays <= MAX_VEHICLES) return { vehicles, warmUp, replays };
  throw new LimitError(
    `The run has ${asked * replays} vehicles, and the limit is ${MAX_VEHICLES}. Average shorter runs with different seeds, or solve the lane.`,
    { size: asked * replays, limit: MAX_VEHICLES },
  );
}

/** The correlation of each value with the next; 0 for a constant series. */
function lagCorrelation(series: readonly number[]): number {
  const mean = series.reduce((sum, x) => sum + x) / series.length;
  const products = (lag: number) =>
    series.slice(lag).reduce((sum, x, i) => sum + (x - mean) * (series[i] - mean), 0);
  return products(1) / products(0) || 0;
}
