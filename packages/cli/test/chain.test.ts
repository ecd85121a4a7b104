import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { example, scratchFile, tollbooth, tollboothJson } from "./support/index.js";

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 12));
const solved = (chain, ...flags) => tollboothJson(["chain", "-", ...flags], { stdin: chain });
const run = (chain, ...flags) => tollbooth(["chain", "-", ...flags], { stdin: chain });
const shipped = (name, ...flags) => tollboothJson(["chain", example(`chains/${name}`), ...flags]);

const levelsOf = (arrival) => ({
  time: "continuous",
  up: [[arrival]],
  local: [[-arrival - 1]],
  down: [[[1]]],
});
const mm1 = (arrival) => ({
  ...levelsOf(arrival),
  boundary: { local: [[-arrival]], up: [[arrival]], down: [[[1]]] },
});

describe("the shipped examples", () => {
  test("M/M/1 at load 3/4 has a geometric law", async () => {
    expect(await shipped("mm1.json", "--levels", "2", "--moments", "1")).toMatchObject({
      type: "QBD",
      recurrence: "positive",
      R: near([[0.75]]),
      G: near([[1]]),
      U: near([[-4]]),
      caudal: near(0.75),
      residual: near(0),
      boundary: near([0.25]),
      levels: near([[3 / 16], [9 / 64]]),
      pmf: near([7 / 16, 9 / 64]),
      tail: near([9 / 16, 27 / 64]),
      phaseMarginal: near([0.75]),
      meanLevel: near(2.25),
      moments: near([2.25]),
      p99: Math.ceil(Math.log(0.01) / Math.log(0.75)) - 2,
    });
  });

  test("M/E₂/1 has Pollaczek and Khinchine's mean queue", async () => {
    expect(await shipped("erlang-service.json")).toMatchObject({ order: 2, meanLevel: near(0.375) });
  });

  test("service in pairs has the root 1/2 of 4(r + r²) = 3", async () => {
    const expected = { type: "GI/M/1", R: near([[0.5]]), boundary: near([1 / 4, 3 / 8]) };
    expect(await shipped("pairs.yaml")).toMatchObject(expected);
  });

  test("the slotted queue is empty for 1 − E[A], and has the mean E[A] + E[A(A − 1)]/2(1 − E[A])", async () => {
    const result = await shipped("slotted-batches.json");
    expect(result).toMatchObject({ type: "M/G/1", G: near([[1]]), boundary: near([0.2]) });
    expect(result.meanLevel + 0.8).toBeCloseTo(0.8 + 0.8 / 0.4, 12);
    expect(result).not.toHaveProperty("R");
  });
});

test.each([
  [0.5, "positive"],
  [1, "null"],
  [2, "transient"],
])("without a boundary, load %d gives R and the class %s", async (load, recurrence) => {
  const result = await solved(levelsOf(load));
  expect(result).toMatchObject({ recurrence, R: near([[Math.min(1, load)]]) });
  expect(result).not.toHaveProperty("levels");
});

test.each([1, 2])("with a boundary, load %d ends with code 3 and the way to stability", async (load) => {
  const { code, stdout, stderr } = await run(mm1(load), "--json");
  expect([code, stdout]).toEqual([3, ""]);
  expect(stderr).toMatch(new RegExp(`load is ${load}\\..*capacity of 1.*Lower the rates`));
});

describe("files as other programs write them", () => {
  test.each([
    [
      "mm1.json",
      '{"Time":" Continuous","up":3,"local":-7,"down":4,"Boundary":{"local":-3,"UP":3,"down":[4]}}',
    ],
    [
      "erlang-service.json",
      `{"time":"continuous","up":[[1,0],[0,1]],"local":[[-5,4],[0,-5]],"down":[[0,0],[4,0]],
        "boundary":{"local":-1,"up":[1,0],"down":[[0,4]]}}`,
    ],
    [
      "erlang-service.json",
      `{"time":"continuous","up":[[[1,0],[0,1]]],"local":[[-5,4],[0,-5]],"down":[{"left":[0,4],"right":[1,0]},[]],
        "boundary":{"local":-1,"up":{"rows":1,"columns":2,"entries":[0,0,1]},"down":[0,4]}}`,
    ],
    [
      "pairs.yaml",
      `{"time":"continuous","up":3,"local":-7,"down":[[],4],
        "boundary":{"local":[[-3,3],[0,-3]],"up":[0,3],"down":[[4,0],[0,4]]}}`,
    ],
    [
      "slotted-batches.json",
      `{"time":"discrete","up":[0.1,0.1],"local":0.3,"down":0.5,
        "boundary":{"local":0.5,"up":[0.3,0.1,0.1],"down":0.5}}`,
    ],
  ])("%s with the brackets that MATLAB leaves out (%#)", async (name, text) => {
    expect(await solved(text)).toEqual(await shipped(name));
  });

  test("a null local block takes its order from the others, and a null boundary is none", async () => {
    const flip = (chance) => [
      [0, chance],
      [chance, 0],
    ];
    const chain = { time: "discrete", up: flip(0.25), local: null, down: [flip(0.75)], boundary: null };
    expect(await solved(chain)).toMatchObject({ order: 2, caudal: near(1 / 3) });
  });

  test("UTF-16 with a byte-order mark gives the same", async () => {
    const path = scratchFile("chain.json", Buffer.from(`\ufeff${JSON.stringify(mm1(0.5))}`, "utf16le"));
    expect(await tollboothJson(["chain", path])).toMatchObject({ meanLevel: near(0.5) });
  });
});

describe("output", () => {
  test("the report never rounds a load below 1 to 1", async () => {
    const { stdout } = await run(mm1(0.99999999), "--levels", "1");
    const text = stdout.replace(/ +/g, " ");
    expect(text).toContain("QBD of order 1 in continuous time: positive recurrent\n load 0.99999999");
    expect(text).toContain("boundary 1.00000e-8");
  });

  test("the report says what is missing for a stationary law", async () => {
    expect((await run(levelsOf(0.5))).stdout).toContain("Add a boundary");
    expect((await run(levelsOf(2))).stdout).toContain("no stationary law");
  });

  test("--csv gives the levels, or R where there is no boundary", async () => {
    const rows = async (chain) =>
      Papa.parse((await run(chain, "--csv", "--levels", "1")).stdout.trim(), { dynamicTyping: true }).data;
    expect(await rows(mm1(0.5))).toEqual([
      ["level", "probability", "above", "phase 0"],
      ["boundary", near(0.5), near(0.5), null],
      [0, ...near([0.25, 0.25, 0.25])],
    ]);
    expect((await rows(levelsOf(0.5)))[1]).toEqual(["phase 0", near(0.5)]);
  });

  test("--algorithm is obeyed, and --levels may be 0", async () => {
    const result = await solved(mm1(0.5), "--algorithm", "cyclic-reduction", "--levels", "0");
    expect(result).toMatchObject({ algorithm: "cyclic-reduction", levels: [] });
  });
});

describe("refusals", () => {
  const two = (x) => [
    [x, 0],
    [0, x],
  ];
  test.each([
    [
      '{"time": "continuous",\n"up": [[NaN]],\n"local": [[-2]], "down": [[[1]]]}',
      2,
      /line 2: up\[0\]\[0\] is "NaN"/,
    ],
    [
      '{"time": "continuous", "up": [[1e999]], "local": [[-2]], "down": [[[1]]]}',
      2,
      /expected a finite number/,
    ],
    [{ ...levelsOf(0.5), local: [[-1]] }, 2, /sum to 0.5; expected 0/],
    [{ ...levelsOf(0.5), up: two(1) }, 2, /up is 2×2; expected 1×1/],
    [{ ...levelsOf(0.5), up: undefined }, 2, /up is (missing|undefined)/],
    [{ ...levelsOf(0.5), bondary: {} }, 2, /Did you mean "boundary"/],
    [{ ...levelsOf(0.5), boundary: 0 }, 2, /boundary is 0; expected an object/],
    [{ ...levelsOf(0.5), up: [0.25, 0.25], down: [0.5, 0.5] }, 2, /one direction only/],
    [{ time: "continuous", up: two(1), local: two(-3), down: [two(2)] }, 2, /several closed classes/],
    [{ arrivals: {}, booths: [] }, 2, /tollbooth solve/],
    [[1, 2], 2, /The chain is a list/],
    [{ ...levelsOf(0.5), local: { rows: 9999, columns: 9999, entries: [] } }, 4, /limit is 2500/],
  ])("case %# ends with a message and no output", async (chain, code, message) => {
    expect(await run(chain)).toEqual({ code, stdout: "", stderr: expect.stringMatching(message) });
  });

  test.each([
    ["--levels", "1e9"],
    ["--moments", "1e9"],
  ])("%s %s is past a limit", async (...flags) => {
    expect(await run(mm1(0.5), ...flags)).toMatchObject({ code: 4, stderr: expect.stringMatching(/limit/) });
  });
});

describe("a chain whose levels differ", () => {
  const levels = [
    { local: [[-1]], up: [[1]] },
    { down: [[2]], local: [[-3]], up: [[1]] },
  ];

  test("gives every level of a finite chain, and Takács' idle share for machines with one repairer", async () => {
    const result = await shipped("machine-repair.yaml");
    const odds = (k) => (1 + (0.1 * k) / 2) ** 2 - 1;
    expect(result.pmf[0]).toBeCloseTo(1 / (1 + 0.3 * (1 + 2 * odds(1) + odds(1) * odds(2))), 12);
    expect(result.levels.map((level) => level.length)).toEqual([1, 2, 2, 2]);
    expect(result.meanLevel).toBeCloseTo(3 - (1 - result.pmf[0]) / 0.1, 12);
  });

  test("repeats its last level", async () => {
    expect(await solved({ time: "continuous", levels, repeats: true }, "--levels", "3")).toMatchObject({
      levels: near([[0.5], [0.25], [0.125]]),
      meanLevel: near(1),
      R: near([[0.5]]),
      load: 0.5,
    });
  });

  test("is read as MATLAB writes it", async () => {
    const short = [
      { down: [], local: -0.3, up: [0.3, 0] },
      {
        Down: [0, 2],
        local: [
          [-2, 2],
          [0, -2],
        ],
        up: [],
      },
    ];
    expect((await solved({ time: "Continuous", levels: short })).levels).toEqual(
      near([[1 / 1.3], [0.15 / 1.3, 0.15 / 1.3]]),
    );
  });

  test("prints a table whose rows are as wide as the largest level", async () => {
    const { stdout } = await tollbooth(["chain", example("chains/machine-repair.yaml"), "--csv"]);
    expect(Papa.parse(stdout.trim()).data.map((row) => row.length)).toEqual([5, 5, 5, 5, 5]);
  });

  test("has its faults named with their line", async () => {
    const text = "time: continuous\nlevels:\n  - { local: -1, up: 1 }\n  - { down: 2, local: -3 }\n";
    const { code, stderr } = await run(text);
    expect(code).toBe(2);
    expect(stderr).toMatch(/4.*levels\[1\]\.local\[0\].*sum to -1/s);
  });
});

test("a rate that was left out gets a warning, and rounding to six digits gets none", async () => {
  const up = [
    [500, 0],
    [0, 500],
  ];
  const chain = (rate) => ({
    time: "continuous",
    repeats: true,
    levels: [
      {
        local: [
          [-500.001, 0.001],
          [0.01, -500.01],
        ],
        up,
      },
      {
        down: [
          [1000, 0],
          [0, 0],
        ],
        local: [
          [-1500.001, rate],
          [0.01, -500.01],
        ],
        up,
      },
    ],
  });
  expect((await run(chain(0))).stderr).toMatch(/levels\[1\]\.local\[0\] misses its sum by 0\.001/);
  expect((await run(chain(0.001))).stderr).toBe("");
  expect(await run({ ...mm1(1 / 3), local: [[-1.33333]] })).toMatchObject({ stderr: "", code: 0 });
});

test("a reset empties the queue from every level, and may be written as MATLAB writes it", async () => {
  const boundary = { local: -2, up: 2, down: 1, reset: 1.5 };
  const { R, boundary: empty } = await solved({ time: "continuous", up: 2, local: -4.5, down: 1, boundary });
  expect([R, empty]).toEqual(near([[[0.5]], [0.5]]));
});
