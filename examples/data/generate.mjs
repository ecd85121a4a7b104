// Writes the synthetic files of this folder. Run it after a build: node examples/data/generate.mjs
import { writeFileSync } from "node:fs";
import { MarkovianArrivalProcess, seededRandom } from "../../packages/map-ph/dist/index.js";

const random = seededRandom(7);

function lognormal(mean, sd) {
  const variance = Math.log1p((sd / mean) ** 2);
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return mean * Math.exp(Math.sqrt(variance) * normal - variance / 2);
}

function write(name, title, header, rows) {
  writeFileSync(
    new URL(name, import.meta.url),
    `# Synthetic data: ${title}\n${header}\n${rows.join("\n")}\n`,
  );
}

const services = Array.from({ length: 240 }, (_, i) => {
  const isCash = random() < 0.6;
  const seconds = (isCash ? lognormal(24, 7) : lognormal(14, 4)).toFixed(1);
  return [i + 1, isCash ? "cash" : "card", seconds];
});
// The slips that a real sheet has: a missed vehicle, and a lost decimal point.
services[16][2] = "NA";
services[57][2] = services[57][2].replace(".", "");
write("services.csv", "a stopwatch sheet", "vehicle,payment,service (s)", services);

const nextGap = MarkovianArrivalProcess.mmpp(
  [
    [-1 / 60, 1 / 60],
    [1 / 60, -1 / 60],
  ],
  [60 / 3600, 420 / 3600],
).sampler(random);
const arrivals = [3, 4, 5].flatMap((day) => {
  const opening = Date.UTC(2025, 2, day, 7);
  const stamps = [];
  for (let seconds = nextGap(); seconds < 7200; seconds += nextGap()) {
    stamps.push(new Date(opening + 1000 * seconds).toISOString().slice(0, 19).replace("T", " "));
  }
  return stamps;
});
write("arrivals.csv", "three morning peaks", "arrival", arrivals);

const counts = [70, 235, 245, 160, 110, 105, 120, 115, 130, 170, 260, 300, 190, 90];
const hours = counts.map((count, i) => `${String(6 + i).padStart(2, "0")}:00,${count}`);
write("demand.csv", "hourly counts", "hour,vehicles", hours);

const passages = counts.flatMap((count, i) => {
  const gap = MarkovianArrivalProcess.poisson(count / 3600).sampler(random);
  const stamps = [];
  for (let seconds = gap(); seconds < 3600; seconds += gap()) {
    stamps.push(new Date(1000 * (3600 * (6 + i) + seconds)).toISOString().slice(11, 19));
  }
  return stamps;
});
write("counter.csv", "a road counter's log of one day", "time", passages);

const onClock = (seconds) => new Date(1000 * Math.round(seconds)).toISOString().slice(11, 19);
const survey = ["2025-03-10", "2025-03-11"].flatMap((date) => {
  const gap = MarkovianArrivalProcess.poisson(110 / 3600).sampler(random);
  const rows = [];
  for (let arrival = 36_000 + gap(), end = 0; arrival < 39_600; arrival += gap()) {
    const start = Math.max(arrival, end + lognormal(3, 0.8));
    end = start + lognormal(19.6, 7.7);
    rows.push([date, ...[arrival, start, end].map(onClock)]);
  }
  return rows;
});
// Two times in each other's place.
survey[40].push(...survey[40].splice(2).reverse());
write("survey.csv", "two quiet hours with one booth open", "date,arrival,start,end", survey);
