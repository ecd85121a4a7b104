// The readers of data files. Their code loads when the first file is opened.
import { checkOptions } from "@phasetype/linalg";
import type { Source } from "./bytes/source.js";
import type { ArrivalGaps, Trace } from "./measurements/arrivals.js";
import type { Demand } from "./measurements/demand.js";
import type { Inspection } from "./measurements/inspect.js";
import type { SheetPreview } from "./measurements/preview.js";
import type { ServiceTimes } from "./measurements/service.js";
import type { Survey } from "./measurements/survey.js";
import type { TableKind } from "./measurements/table-kind.js";
import { asKey, type DataOptions, dataOptions, OPTION_NAMES, optionsAmong, type Purpose } from "./options.js";

const load = () => import("./measurements/index.js");

function checked(options: DataOptions, purpose?: Purpose) {
  checkOptions(options, [...dataOptions(purpose).map(({ key }) => key), "spell"], {
    shared: OPTION_NAMES,
    strict: true,
  });
  return { ...optionsAmong(options, purpose), spell: options.spell ?? asKey, purpose };
}

async function open(source: Source, options: DataOptions, purpose?: Purpose) {
  const selectors = checked(options, purpose);
  const readers = await load();
  return { readers, selectors, tables: await readers.openJudged(source, selectors) };
}

/** Service times in seconds, from durations or from start and end times. */
export async function readServiceTimes(source: Source, options: DataOptions = {}): Promise<ServiceTimes> {
  const { readers, tables, selectors } = await open(source, options, "service");
  return readers.serviceTimesOf(tables, selectors);
}

/** The gaps in seconds between timestamps, cumulative times or gaps. A table of counts has none, and gives its periods. */
export async function readArrivals(
  source: Source,
  options: DataOptions = {},
): Promise<ArrivalGaps | (Demand & { readAs: "counts" })> {
  const { readers, tables, selectors } = await open(source, options, "arrivals");
  return readers.arrivalsOf(tables, selectors);
}

/** Arrival times for a simulation to replay. */
export async function readTrace(source: Source, options: DataOptions = {}): Promise<Trace> {
  const { readers, tables, selectors } = await open(source, options, "trace");
  return readers.traceOf(tables, selectors);
}

/** Demand by period, from a table of counts or rates, or from a log of one row per vehicle. */
export async function readDemand(source: Source, options: DataOptions = {}): Promise<Demand> {
  const { readers, tables, selectors } = await open(source, options, "demand");
  return readers.periodsOf(tables, selectors);
}

/** Demand by period for a file that `readArrivals` has read: on the file's clock, or else from the first arrival. */
export async function countArrivals(
  source: Source,
  arrivals: ArrivalGaps | (Demand & { readAs: "counts" }),
  options: DataOptions = {},
): Promise<Demand | Pick<Demand, "periods" | "observed">> {
  if (arrivals.readAs === "counts") return arrivals;
  const log = arrivals.readAs === "timestamps" ? await readDemand(source, options) : null;
  return log?.readAs === "log"
    ? log
    : (await load()).quartersOf(arrivals.whole.values, checked(options, "demand"));
}

/** The columns and first rows of every sheet, to show beside a choice of options. */
export async function previewData(source: Source, options: DataOptions = {}): Promise<SheetPreview[]> {
  return (await load()).previewOf(source, checked(options, "service"));
}

/** The arrival, start and end of each vehicle in seconds, day by day. Rows that cannot be are named and left out. */
export async function readSurvey(source: Source, options: DataOptions = {}): Promise<Survey> {
  const { readers, tables, selectors } = await open(source, options, "lane");
  return readers.surveyOf(tables, selectors);
}

/** What a file holds, judged from its first rows. `isOpen` says that it could as well be of another kind. */
export async function kindOfData(
  source: Source,
  options: DataOptions = {},
): Promise<{ kind: TableKind; isOpen: boolean }> {
  const { kind, isOpen = false } = (await open(source, options)).tables;
  return { kind, isOpen };
}

/** What a file holds and why, which columns are read, and its first rows as they are understood. */
export async function inspectData(source: Source, options: DataOptions = {}): Promise<Inspection> {
  const { readers, tables, selectors } = await open(source, options);
  return readers.inspectionOf(tables, selectors);
}
