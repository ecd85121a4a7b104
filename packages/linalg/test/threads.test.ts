import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

/** Prints the threads that were started, by import and by work, and a digest of the results. */
const script = `
  import { createHash } from "node:crypto";
  import { factor, multiply, multiplyAdd, zeros } from "${new URL("../src/index.ts", import.meta.url)}";
  const threads = process.getBuiltinModule("worker_threads");
  let started = 0;
  threads.Worker = class extends threads.Worker {
    constructor(...args) {
      super(...args);
      started++;
      this.on("error", () => process.exit(1));
    }
  };
  const filled = (rows, columns) => ({ rows, columns, data: zeros(rows, columns).data.map((_, i) => Math.sin(i * i)) });
  multiply(filled(200, 200), filled(200, 200));
  const early = started;
  const hash = createHash("sha256");
  for (const rows of [578, 259, 130, 515, 321, 578]) {
    const [a, b] = [filled(rows, 301), filled(301, 301)];
    const c = multiply(a, b);
    multiplyAdd(c, a, b, 0.3);
    hash.update(c.data).update(factor(b).solveLeft(c).data);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  console.log(JSON.stringify({ early, started, digest: hash.digest("hex") }));`;

function run(threads) {
  const env = { ...process.env, PHASETYPE_THREADS: String(threads) };
  return JSON.parse(
    execFileSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
      env,
    }).toString(),
  );
}

test("threads start only for much work, let the process end, and change no bit of a result", () => {
  const alone = run(1);
  expect(alone).toMatchObject({ early: 0, started: 0 });
  expect(run(3)).toEqual({ early: 0, started: 2, digest: alone.digest });
});
