import type { Random } from "@phasetype/map-ph";
import type { Site } from "../../model/site.js";
import type { Openings } from "../engine/lane.js";
import type { Engine } from "../engine/records.js";
import { Recursion } from "../engine/recursion.js";
import { recursionOf } from "../engine/ties.js";
import { EventEngine } from "../events/engine.js";
import { type KeyedStream, OwnServices } from "./keyed-stream.js";

/** What an engine draws on. */
export interface Streams {
  /** For the services of each stop. */
  readonly services: readonly KeyedStream[];
  readonly choices: Random;
  readonly tie: number;
  readonly kinds?: Int32Array | null;
}

/** `isWatched` says whether a census follows it. */
export function eventEngine(
  site: Site,
  streams: Streams,
  isWatched: boolean,
  openings?: readonly Openings[],
): EventEngine {
  const services = [site.groups, ...site.later.map((stop) => [stop])].map((groups, j) => {
    const laws = groups.flatMap(({ booths }) =>
      booths.flatMap((booth) => booth.services.map(({ law }) => law)),
    );
    return new OwnServices(streams.services[j], laws);
  });
  return new EventEngine(site, { ...streams, services }, isWatched, openings);
}

/** The recursion for plain lanes, and events for all else. */
export function engineOf(
  site: Site,
  streams: Streams,
  isWatched: boolean,
  openings?: readonly Openings[],
): Engine {
  const plaza = recursionOf(site);
  if (!plaza) return eventEngine(site, streams, isWatched, openings);
  const services = new OwnServices(
    streams.services[0],
    plaza.booths.map(({ law }) => law),
  );
  return new Recursion(plaza, { ...streams, services }, openings?.[0]);
}
