import { expect, test } from "vitest";
import { countArrivals, readArrivals, readDemand } from "../src/index.js";
import { clock, file, serial, table, two, workbook } from "./files.js";

const HOURLY = [120, 0, 1240, 360];

const read = (content, selectors = {}) => readDemand(file(content), selectors);
const hourly = (header, row) => table(header, HOURLY, (count, i) => row(count, 11 + i));
const quarter = (i) => `${7 + Math.floor((30 + 15 * i) / 60)}:${two((30 + 15 * i) % 60)}`;
const quarterly = (header, row) => table(header, HOURLY, (count, i) => row(count / 4, i));

test.each([
  ["clock times", 60, hourly("hour,vehicles", (n, h) => `${h}:00,${n}`)],
  ["plain hours", 60, hourly("Hour,Count", (n, h) => `${h},${n}`)],
  ["plain hours with no header", 60, hourly(null, (n, h) => `${h} ${n}`)],
  ["the count first", 60, hourly("n;period", (n, h) => `${n};${h}-${h + 1}`)],
  ["a twelve-hour clock", 60, hourly("time,cars", (n, h) => `${h % 12 || 12}-${(h + 1) % 12 || 12},${n}`)],
  ["am and pm", 60, hourly("time,cars", (n, h) => `${h % 12 || 12} ${h < 12 ? "AM" : "PM"},${n}`)],
  ["midnight", 60, hourly("time,cars", (n, h) => `${(h + 11) % 24}:00,${n}`)],
  ["thousands", 60, hourly("Stunde;Kfz", (n, h) => `${h}:00;${n.toLocaleString("de-DE")}`)],
  ["a total", 60, `${hourly("hour,vehicles", (n, h) => `${h}:00,${n}`)}Total,1720\n`],
  ["a total with no label", 60, `${hourly("hour,vehicles", (n, h) => `${h}:00,${n}`)},1720\n`],
  ["rates in the cells", 60, hourly("period,demand", (n, h) => `${h}:00,${n}/h`)],
  ["hours under any name", 60, hourly("Ora,Totale", (n, h) => `${h},${n}`)],
  [
    "quarters as 7.45, under any name",
    15,
    quarterly("Waktu,Total", (n, i) => `${Number(quarter(i).replace(":", "."))},${n}`),
  ],
  ["quarters as 7.75", 15, quarterly("Saat,Adet", (n, i) => `${7.5 + i / 4},${n}`)],
  [
    "quarters as 745, under any name",
    15,
    quarterly("Godzina,Liczba", (n, i) => `${quarter(i).replace(":", "")},${n}`),
  ],
  [
    "two channels, added up",
    15,
    quarterly("time,Channel 1,Channel 2", (n, i) => `${quarter(i)},${n / 2},${n / 2}`),
  ],
  ["quarters", 15, quarterly("time,count", (n, i) => `${quarter(i)},${n}`)],
  ["quarters as 0730", 15, quarterly("time,count", (n, i) => `0${quarter(i).replace(":", "")},${n}`)],
  ["ranges", 15, quarterly("period,count", (n, i) => `${quarter(i)} – ${quarter(i + 1)},${n}`)],
  ["from and to", 15, quarterly("from,to,count", (n, i) => `${quarter(i)},${quarter(i + 1)},${n}`)],
  ["a column of lengths", 15, quarterly("period,duration (min),count", (n, i) => `p${i},15,${n}`)],
  ["timestamps", 15, quarterly("start,count", (n, i) => `01/02/2024 ${quarter(i)},${n}`)],
  ["hourly rates by the quarter", 15, quarterly("time,flow (veh/h)", (n, i) => `${quarter(i)},${4 * n}`)],
  [
    "a workbook",
    15,
    workbook({ Counts: [["time", "count"], ...HOURLY.map((n, i) => [serial(i / 96), n / 4])] }),
  ],
])("%s", async (_, minutes, content) => {
  const { periods } = await read(content);
  expect(periods.map(({ rate }) => Math.round(rate * 3600e6) / 1e6)).toEqual(HOURLY);
  expect(periods.map(({ duration }) => duration)).toEqual(HOURLY.map(() => 60 * minutes));
});

test("periods keep their names, with their day", async () => {
  const { periods, warnings } = await read(
    "day,hour,count\nMon,07:00,10\nMon,08:00,NA\nMon,09:00,10\nMon,10:00,10\nTue,07:00,10\nTue,08:00,10\n",
  );
  expect(periods.map(({ label, duration }) => `${label} ${duration}`)).toEqual(
    ["Mon 07:00", "Mon 09:00", "Mon 10:00", "Tue 07:00", "Tue 08:00"].map((label) => `${label} 3600`),
  );
  expect(warnings).toEqual([expect.stringContaining("line 3")]);
});

test("a length that the file does not give is an hour, with a warning, or the flag's", async () => {
  const content = "period,count\nmorning,90\nevening,180\n";
  expect((await read(content)).warnings).toEqual([expect.stringContaining('"periodLength"')]);
  expect((await read(content, { periodLength: "30 min" })).periods[1]).toEqual({
    label: "evening",
    rate: 0.1,
    duration: 1800,
    place: "line 3",
  });
});

test("a column of numbers that is passed over is named", async () => {
  const { warnings } = await read("hour,cars,vans\n7:00,10,2\n8:00,30,4\n");
  expect(warnings).toEqual([expect.stringContaining('not from column "vans"')]);
});

test("counts of two peak hours are not spread over the day without a word", async () => {
  const { warnings } = await read("time,count\n08:00,100\n17:00,150\n");
  expect(warnings).toEqual([expect.stringMatching(/9 h apart.*"periodLength"/)]);
});

test("a period that comes twice is pointed out", async () => {
  const content = "hour,way,count\n7:00,in,10\n7:00,out,20\n8:00,in,30\n8:00,out,40\n";
  expect((await read(content)).warnings).toEqual([expect.stringContaining("comes again on line 3")]);
  expect((await read(content, { where: ["way=out"] })).periods.map(({ rate }) => 3600 * rate)).toEqual([
    20, 40,
  ]);
});

test.each([
  ["hour,north,south\n7:00,10,20\n8:00,30,40\n", {}, /more than one column.*"column"/],
  ["hour,cars,trucks,total\n7:00,10,2,12\n8:00,30,4,34\n", {}, /more than one column.*"column"/],
  ["hour,count\n7:00,10\n8:00,-3\n", {}, /line 3 is -3/],
  ["time,count\n6:00,10\n9:00,20\n15:30,30\n19:30,5\n", {}, /uneven steps.*"periodLength"/],
  ["hour,count\n7:00,10\n", { periodLength: "15" }, /needs its unit/],
])("%j with %j is refused", async (content, selectors, message) => {
  await expect(read(content, selectors)).rejects.toThrow(message);
});

test.each([
  ["a clock that passes midnight", "time,count\n23:00,1\n0:00,1\n2:00,1\n", [23, 24, 26]],
  ["newest first", "time,count\n1:00,1\n0:00,1\n23:00,1\n", [25, 24, 23]],
  ["a clock of twelve hours", "time,count\n11-12,1\n12-1,1\n1-2,1\n", [11, 12, 13]],
  ["named days", "day,time,count\nMon,7:00,1\nMon,8:00,1\nTue,9:00,1\n", [7, 8, 33]],
  ["dates, month first", "date,time,count\n1/3/2024,7:00,1\n1/3/2024,8:00,1\n1/5/2024,7:00,1\n", [7, 8, 55]],
])("starts count on from the first midnight: %s", async (_, content, hours) => {
  expect((await read(content)).periods.map(({ start }) => start / 3600)).toEqual(hours);
});

test("a period that a table lacks is listed as missing", async () => {
  const { missing } = await read("time,count\n7:00,1\n7:15,1\n7:45,1\n8:00,1\n");
  expect(missing).toEqual([{ start: 7.5 * 3600, duration: 900, after: "7:15" }]);
});

const every = (step, from, to) =>
  Array.from({ length: (to - from) / step }, (_, i) => 3600 * 7 + from + step * i + 1);
const log = (times) => table("time,speed", times, (time) => `${clock(time)},${30 + (time % 7)}`);
const counts = ({ periods }) =>
  periods.map(({ label, rate, duration }) => `${label} ${Math.round(rate * duration)}`);

test("a log is counted on the clock's multiples, and a quiet period is 0", async () => {
  const demand = await read(log([400, 777, 1000, 2803, 3001].map((time) => 7 * 3600 + time)));
  expect(counts(demand)).toEqual(["07:00 2", "07:15 1", "07:30 0", "07:45 2"]);
  expect(demand.missing).toEqual([]);
});

test("a break in a busy log is missing, not 0, and a period that is partly seen is named", async () => {
  const content = log([...every(10, 0, 900), ...every(10, 3000, 3600)].map((time, i) => time + (i % 3) ** 2));
  const demand = await read(content);
  expect(counts(demand)).toEqual(["07:00 90", "07:45 60"]);
  expect(demand.missing).toEqual([{ start: 7.25 * 3600, duration: 1800, after: "07:00" }]);
  expect(demand.warnings.join()).toMatch(/1 break.*only part of a period.*07:45/);
  expect((await read(content, { break: "none" })).periods).toHaveLength(4);
});

test.each([
  ["log", "vehicle,time,speed\n101,7:01,33\n102,7:01,40\n103,7:02,35\n104,7:06,31\n105,7:19,28\n", [4, 1]],
  ["log", "timestamp\n1700000100\n1700000143\n1700000201\n1700001090\n", [3, 1]],
  ["counts", "timestamp,Kfz\n1700000100,3\n1700001000,8\n1700001900,5\n", [3, 8, 5]],
  ["counts", "time,Kfz\n7:07,30\n8:22,50\n11:37,40\n", [30, 50, 40]],
  [
    "counts",
    "Number,Time,Channel 1,Channel 2\n45,7:00,1,2\n46,7:15,5,1\n47,7:30,2,2\n48,7:45,0,1\n",
    [3, 6, 4, 1],
  ],
])("a %s is told by its values: %j", async (readAs, content, vehicles) => {
  const demand = await read(content, { periodLength: "15 min" });
  expect(demand.readAs).toBe(readAs);
  expect(demand.periods.map(({ rate }) => Math.round(900 * rate))).toEqual(vehicles);
});

test("numbers that never fall raise the question of a running total, and a morning's rise does not", async () => {
  const warnings = async (counts) =>
    (await read(table("hour,vehicles", counts, (count, i) => `${6 + i}:00,${count}`))).warnings.join();
  const totals = Array.from({ length: 14 }, (_, i) => 40 + 110 * i);
  await expect(warnings(totals)).rejects.toThrow(/never fall.*"as: totals"/);
  expect(await warnings(totals.slice(0, 8))).toMatch(/never fall.*"as: totals"/);
  expect(await warnings(totals.slice(0, 5))).toBe("");
  expect(await warnings([...totals, 30])).toBe("");
});

test("gaps are counted in periods of the length that is asked for", async () => {
  const gaps = file(table("gap (s)", Array(180).fill(20), String));
  const { periods } = await countArrivals(gaps, await readArrivals(gaps), { periodLength: "30 min" });
  expect(periods.map(({ duration }) => duration)).toEqual([1800, 1800]);
});
