// Sites beside a plain lane and oracle/sites.py, how their cost grows, and what ranges cost.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { apart, DAY_LANE, poisson } from "../lanes.mjs";
import { agree, duration, figure, python, ratio, root, table, withFile } from "../measure.mjs";

const sites = JSON.parse(readFileSync(join(root, "packages/tollbooth/test/fixtures/sites.json"), "utf8"));
const [plaza, driveThrough] = ["toll-plaza", "drive-through"].map(
  (name) => sites.find(({ id }) => id === name).model,
);

const sojourn = ({ simulate }, { model, vehicles }) =>
  simulate(model, { vehicles, warmUp: 0 }).time.sojourn.mean;

/** A whole run, with every figure and the capacity. */
function run(model, vehicles = 2_000_000) {
  const found = apart(root, sojourn, { model, vehicles });
  return { ...found, speed: vehicles / found.seconds };
}

const plain = run({ ...DAY_LANE, arrivals: poisson(0.115) }, 10_000_000);
const own = [plaza, driveThrough].map((model) => run(model, 4_000_000));
table(
  `Processor time on one thread. A plain lane runs ${figure(plain.speed / 1e6)} million vehicles a second`,
  [plaza, driveThrough].map((model, i) => {
    const theirs = withFile("model.json", model, (path) => python("time_sites.py", path, "50000"));
    agree("mean sojourn", own[i].value, theirs.meanSojourn, 0.15);
    return {
      Site: ["Toll plaza", "Drive-through"][i],
      "Million vehicles a second": figure(own[i].speed / 1e6),
      "Beside a plain lane": ratio(own[i].speed, plain.speed),
      "Beside sites.py": ratio(own[i].speed, 50_000 / theirs.seconds),
      "Peak memory": `${figure(own[i].megabytes)} MB`,
      "With a tenth of the vehicles": `${figure(run(model, 400_000).megabytes)} MB`,
    };
  }),
);

const tenfold = (list, change) =>
  list.flatMap((item) => Array.from({ length: 10 }, (_, i) => ({ ...item, ...change(item, i) })));
const copyOf = (name, i) => (i === 0 ? name : `${name}-${i}`);
const byClass = (laws) =>
  Object.fromEntries(
    Object.entries(laws).flatMap(([name, law]) =>
      tenfold([0], (_, i) => ({ i })).map(({ i }) => [copyOf(name, i), law]),
    ),
  );
const lanes = {
  ...plaza,
  arrivals: poisson(10 * plaza.arrivals.rate),
  lanes: plaza.lanes.map((group) => ({ ...group, count: 10 * (group.count ?? 1) })),
};
const classes = {
  ...plaza,
  classes: tenfold(plaza.classes, ({ name, share }, i) => ({ name: copyOf(name, i), share: share / 10 })),
  lanes: plaza.lanes.map(({ accepts, booths, ...group }) => ({
    ...group,
    accepts: accepts?.flatMap((name) => Array.from({ length: 10 }, (_, i) => copyOf(name, i))),
    booths: booths.map((booth) => ({ ...booth, byClass: booth.byClass && byClass(booth.byClass) })),
  })),
};
const stops = {
  ...driveThrough,
  // biome-ignore lint/suspicious/noThenProperty: it is the model's field for later stops.
  then: tenfold(driveThrough.then, ({ name }, i) => ({ name: copyOf(name, i) })),
};
table(
  "The cost of a vehicle at ten times the size",
  [
    ["50 lanes in place of 5", lanes, own[0]],
    ["30 classes in place of 3", classes, own[0]],
    ["20 later stops in place of 2", stops, own[1]],
  ].map(([title, model, before]) => {
    const { speed, megabytes } = run(model, 1_000_000);
    return { Site: title, Cost: ratio(before.speed, speed), "Peak memory": `${figure(megabytes)} MB` };
  }),
);

const observed = (booths) => booths.map((booth) => ({ ...booth, observed: 50 }));
const ranges = async ({ uncertainty }, model) => void (await uncertainty(model));
const solved = ({ solve }, model) => void solve(model).toJSON();
const simulated = ({ simulate }, model) => void simulate(model).toJSON();
table(
  "Processor time for the ranges that 50 measured times support",
  [
    [
      "An exact lane",
      { ...DAY_LANE, arrivals: poisson(0.115), booths: observed(DAY_LANE.booths) },
      solved,
      5,
    ],
    ["Drive-through", { ...driveThrough, booths: observed(driveThrough.booths) }, simulated, 1],
  ].map(([title, model, result, warmUps]) => {
    const [once, all] = [
      apart(root, result, model, 4 * warmUps),
      apart(root, ranges, model, Number(warmUps > 1)),
    ];
    return {
      Model: title,
      "Full result": duration(once.seconds),
      Ranges: duration(all.seconds),
      Cost: ratio(all.seconds, once.seconds),
    };
  }),
);
