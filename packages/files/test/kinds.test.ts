import { seededRandom } from "@phasetype/map-ph";
import { describe, expect, test } from "vitest";
import {
  fitMeasurements,
  inspectData,
  readArrivals,
  readDemand,
  readModel,
  readServiceTimes,
  readSurvey,
  readTrace,
  scheduleOf,
} from "../src/index.js";
import codePages from "./faults/code-pages.json";
import { clock, file, serial, table, workbook } from "./files.js";

const csv = (rows, separator = ",") => rows.map((row) => row.join(separator)).join("\n");
const hhmm = (seconds) => clock(seconds).slice(0, 5);
const vehicles = ({ periods }) =>
  periods.map(({ rate, duration }) => Math.round(1e6 * rate * duration) / 1e6);
const demand = (content, options = {}) => readDemand(file(content), options);

test.each([1, 2, 3, 4, 5, 6])("one demand gives the same periods in every form, seed %i", async (seed) => {
  const random = seededRandom(seed);
  const length = [300, 900, 1800, 3600][seed % 4];
  const counts = Array.from({ length: 8 + seed }, () => 20 + Math.floor(60 * random()));
  const starts = counts.map((_, i) => 6 * 3600 + i * length);
  const times = counts.flatMap((count, i) =>
    Array.from({ length: count }, () => starts[i] + Math.floor(length * random())).sort((a, b) => a - b),
  );
  let sum = 0;
  const totals = counts.map((count) => (sum += count));
  const forms = (time) => ({
    log: [["came"], ...times.map((one) => [time(one, clock)])],
    counts: [["Zeit", "Kfz"], ...counts.map((count, i) => [time(starts[i], hhmm), count])],
    across: [
      ["site", ...starts.map((one) => time(one, hhmm)), "Total"],
      ["north", ...counts, sum],
    ],
    total: [["hora", "acumulado"], ...totals.map((total, i) => [time(starts[i], hhmm), total])],
  });
  const [texts, cells] = [forms((one, write) => write(one)), forms((one) => serial(one / 86_400))];
  for (const kind of Object.keys(texts)) {
    for (const content of [csv(texts[kind]), csv(texts[kind], ";"), workbook({ Data: cells[kind] })]) {
      const read = await demand(content, kind === "log" ? { periodLength: `${length} s` } : {});
      expect(vehicles(read), kind).toEqual(counts);
      expect(read.periods.map(({ start }) => start)).toEqual(starts);
      expect(scheduleOf(read).arrivals.observed).toBe(sum);
      expect((await inspectData(file(content))).kind).toBe(kind);
      const fitted = await readArrivals(file(content));
      if (fitted.readAs === "counts") expect(fitted.periods).toEqual(read.periods);
      else expect([kind, fitted.whole.values.length + 1]).toEqual(["log", sum]);
    }
  }
});

test("no changed byte of a workbook changes its values in silence", async () => {
  const times = [21.5, 18, 33.25, 27, 19.5];
  const bytes = workbook({ Times: [["service (s)"], ...times.map((time) => [time])] });
  const random = seededRandom(1);
  for (let at = 0; at < bytes.length; at++) {
    const changed = bytes.with(at, bytes[at] ^ (1 + Math.floor(255 * random())));
    const outcome = await readServiceTimes(file(changed)).catch((error) => error);
    if (outcome instanceof Error) expect(outcome.name).toMatch(/InputError|LimitError/);
    else expect([...outcome.whole.values]).toEqual(times);
  }
});

describe("counts", () => {
  const quarters = (name, counts) =>
    table(`time,${name}`, counts, (count, i) => `${hhmm(25_200 + 900 * i)},${count}`);

  test("a column named rate is asked about", async () => {
    const content = quarters("flow", [400, 240, 360]);
    expect((await demand(content)).warnings).toEqual([expect.stringContaining('"as: rates"')]);
    const rates = await demand(content, { as: "rates" });
    expect([vehicles(rates), rates.warnings, rates.observed]).toEqual([[100, 60, 90], [], undefined]);
  });

  test("a total may start again each day, and a meter's first reading is no count", async () => {
    const days =
      "date,time,cumulative\n2024-05-13,7:00,5\n2024-05-13,8:00,12\n2024-05-14,7:00,4\n2024-05-14,8:00,10\n";
    expect(vehicles(await demand(days))).toEqual([5, 7, 4, 6]);
    expect(vehicles(await demand(quarters("n", [9000, 9010, 9030]), { as: "totals" }))).toEqual([10, 20]);
    expect(vehicles(await demand(quarters("cumulative", ["NA", 20, 30, 45])))).toEqual([10, 15]);
    await expect(demand(quarters("cumulative", [5, 9, 7]))).rejects.toThrow(/falls on line 4/);
  });

  test.each([
    "bis,von,autos\n7:15,7:00,8\n7:30,7:15,3\n7:45,7:30,9\n",
    "von,bis,autos\n7:30,7:45,9\n7:15,7:30,3\n7:00,7:15,8\n",
    "7:30,7:15,7:00,date\n9,3,8,2024-05-13\n",
  ])("the order of columns and rows does not matter: %j", async (content) => {
    const { start, periods } = scheduleOf(await demand(content)).arrivals;
    expect([start, ...periods.map(({ rate }) => rate)]).toEqual(["07:00", "32/h", "12/h", "36/h"]);
  });

  test("one empty cell among large counts is missing, unless the option says 0", async () => {
    const content = quarters("cars", [80, "", 90, 70]);
    expect(vehicles(await demand(content))).toEqual([80, 90, 70]);
    expect(vehicles(await demand(content, { blank: "zero" }))).toEqual([80, 0, 90, 70]);
  });

  test("periods are added up only into a multiple of their length", async () => {
    const content = quarters("cars", [8, 3, 9, 7, 5]);
    expect(vehicles(await demand(content, { periodLength: "30 min" }))).toEqual([11, 16, 5]);
    await expect(demand(content, { periodLength: "20 min" })).rejects.toThrow(/multiple of the 15 min/);
  });

  test("the mean day is of the dates chosen, and rests on all their vehicles", async () => {
    // A Friday, a Saturday and a Monday.
    const content = "date,7:00,8:00,9:00\n2024-05-10,10,20,30\n2024-05-11,1,2,3\n2024-05-13,30,50,40\n";
    const mean = await demand(content, { average: true, where: ["weekday=mon-fri"] });
    expect(vehicles(mean)).toEqual([20, 35, 35]);
    expect(scheduleOf(mean).arrivals).toMatchObject({ start: "07:00", observed: 180 });
    await expect(demand(`${content}2024-05-13,1,1,1\n`, { average: true })).rejects.toThrow(/twice/);
  });

  test("a night's mean starts in the evening", async () => {
    const content =
      "time,cars\n2024-05-10 23:00,4\n2024-05-11 00:00,8\n2024-05-11 23:00,6\n2024-05-12 00:00,2\n";
    const { periods } = await demand(content, { average: true });
    expect(periods.map(({ start, rate }) => [start / 3600, Math.round(3600 * rate)])).toEqual([
      [23, 5],
      [24, 5],
    ]);
  });
});

describe("logs", () => {
  test("rows in order of gate are one day", async () => {
    const content = "gate,time\nA,07:00:10\nA,13:00:00\nA,20:00:10\nB,07:30:00\nB,12:00:20\nB,19:00:00\n";
    const { times } = await readTrace(file(content), { break: "none" });
    expect(times.at(-1)).toBe(13 * 3600);
  });

  test("stages of one visit are refused in any language, until one is chosen", async () => {
    const content = table(
      "zeit,nr,was",
      [1, 2, 3, 4, 5],
      (n) => `${clock(30_000 + 97 * n)},${n},kommt\n${clock(30_031 + 97 * n)},${n},geht`,
    );
    await expect(readArrivals(file(content))).rejects.toThrow(/mixes kinds of event.*was=kommt/);
    expect([...(await readTrace(file(content), { where: ["was=kommt"] })).times]).toEqual([
      0, 97, 194, 291, 388,
    ]);
  });

  test("a speed is no rate, and gaps are no counts", async () => {
    const speeds = "time,speed (km/h)\n07:01:12,50\n07:03:40,47\n07:16:05,61\n";
    expect(vehicles(await demand(speeds))).toEqual([2, 1]);
    expect(vehicles(await demand(table("gap (s)", Array(90).fill(20))))).toEqual([44, 46]);
  });

  test("a trace has each vehicle's class, in order of time", async () => {
    const content = "time,kind\n08:00:30,truck\n08:00:00,car\n08:01:10,Car\n";
    const { times, classes } = await readTrace(file(content), { class: "kind" });
    expect([[...times], classes]).toEqual([
      [0, 30, 70],
      ["car", "truck", "car"],
    ]);
    await expect(readTrace(file(`${content}08:02:00,\n`), { class: "kind" })).rejects.toThrow(
      /line 5 has no class/,
    );
  });
});

describe("surveys", () => {
  const ROWS = [
    [0, 0, 20],
    [10, 23, 50],
    [70, 70, 95],
    [80, 98, 110],
  ];
  const day = (from, prefix = []) => ROWS.map((row) => [...prefix, ...row.map((time) => clock(from + time))]);
  const HEAD = ["x", "y", "z"];

  test.each([
    ["dates", csv([["date", ...HEAD], ...day(30_000, ["01/02/2024"]), ...day(30_000, ["02/02/2024"])])],
    ["named days", csv([["day", ...HEAD], ...day(30_000, ["Mon"]), ...day(30_000, ["Tue"])])],
    ["a clock that starts again", csv([HEAD, ...day(40_000), ...day(30_000)])],
    ["sheets, one over midnight", workbook({ A: [HEAD, ...day(86_385)], B: [HEAD, ...day(30_000)] })],
    ["columns in another order", csv([HEAD, ...day(40_000), ...day(30_000)].map((row) => row.toReversed()))],
  ])("days are told by %s", async (_, content) => {
    const { days } = await readSurvey(file(content));
    const rows = days.map(({ arrival, start, end }) =>
      Array.from(arrival, (time, i) => [time, start[i], end[i]].map((one) => one - arrival[0])),
    );
    expect(rows).toEqual([ROWS, ROWS]);
  });

  test("an arrival that is typed hours early makes no day of its own", async () => {
    const rows = [...day(30_000), ["04:22:00", "08:22:00", "08:22:30"], ...day(30_200)];
    const { days, skipped } = await readSurvey(file(csv([HEAD, ...rows])));
    expect([days.map(({ arrival }) => arrival.length), skipped[0].lines]).toEqual([[8], [6]]);
  });

  test("rows that cannot be are named, and swapped columns are pointed out", async () => {
    const source = file(
      csv([HEAD, ...day(30_000), ["08:25:00", "08:24:50", "08:26:00"], ["08:27:00", "08:28:00", "08:27:30"]]),
    );
    const { days, skipped } = await readSurvey(source, { arrival: "x", start: "y", end: "z" });
    expect(days[0].arrival).toHaveLength(4);
    expect(skipped.map(({ lines, reason }) => `${lines} ${reason}`)).toEqual([
      "6 the start is before the arrival",
      "7 the end is before the start",
    ]);
    await expect(readSurvey(source, { arrival: "x", start: "z", end: "y" })).rejects.toThrow(
      /Swap "start" and "end"/,
    );
    await expect(readServiceTimes(source, { start: "z", end: "y" })).rejects.toThrow(
      /Swap "start" and "end"/,
    );
  });
});

test("groups of service times become classes, and laws say how many times they rest on", async () => {
  const source = file("pay,service (s)\ntag,2\ntag,3\ncash,20\ncash,26\ncash,17\ncash,31\ntag,4\nbus,50\n");
  expect(fitMeasurements("f", await readServiceTimes(source, { by: "pay" }))).toMatchObject({
    classes: [
      { name: "cash", share: "50%" },
      { name: "tag", share: "37.5%" },
      { name: "bus", share: "12.5%" },
    ],
    byClass: { cash: { observed: 4 }, tag: { observed: 3 } },
  });
  const text = "arrivals: { type: poisson, rate: 60/h }\nbooths: [{ type: empirical, file: f.csv }]";
  expect((await readModel(file(text, "m.yaml"), { open: () => source })).model.booths[0].observed).toBe(8);
});

// Four rows each, encoded by Python's codecs.
test.each(codePages)("a small file in %s keeps its heading", async (_, heading, bytes) => {
  const { columns } = await inspectData(file(Uint8Array.from(Buffer.from(bytes, "base64"))));
  expect(Object.values(columns)).toEqual([heading]);
});
