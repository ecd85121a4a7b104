import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const command = join(root, "packages/cli/dist/bin.js");

/** Another built checkout to time in the same run, which `--against` names. */
export const other = process.argv[2];

/** Median seconds of `job`, timed as baseline.py does: up to 200 runs or one second, after a warm-up. */
export function seconds(job, { warmUp = 0.3, budget = 1 } = {}) {
  const sample = (limit, most) => {
    const times = [];
    for (let spent = 0; times.length < most && spent < limit; spent += times.at(-1)) {
      const start = performance.now();
      job();
      times.push((performance.now() - start) / 1000);
    }
    return times;
  };
  sample(warmUp, Infinity);
  const times = sample(budget, 200).sort((a, b) => a - b);
  return times[times.length >> 1];
}

/**
 * Times two sides in turn, and gives each one's best: a shared machine drifts by more than some margins. There
 * are three rounds, or fewer once 15 s have passed. `ours` gives seconds, and `theirs` an object with `seconds`.
 */
export function inTurns(ours, theirs) {
  const best = { ours: Infinity, theirs: { seconds: Infinity } };
  const end = performance.now() + 15_000;
  for (let round = 0; round < 3 && performance.now() < end; round++) {
    best.ours = Math.min(best.ours, ours());
    const other = theirs();
    if (other.seconds < best.theirs.seconds) best.theirs = other;
  }
  return best;
}

/** Our time and, in turns with it, the other checkout's. */
export function beside(ours, theirs) {
  if (!theirs) return { Time: duration(ours()), "Other checkout": "", "Speed-up": "" };
  const best = inTurns(ours, () => ({ seconds: theirs() }));
  const before = best.theirs.seconds;
  return {
    Time: duration(best.ours),
    "Other checkout": duration(before),
    "Speed-up": ratio(before, best.ours),
  };
}

/** Calls `use` with the path of a scratch file that holds `content` (as JSON, unless it is text or bytes). */
export function withFile(name, content, use) {
  const folder = mkdtempSync(join(tmpdir(), "phasetype-bench-"));
  try {
    const path = join(folder, name);
    writeFileSync(
      path,
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
    return use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs Python in bench/oracle on one BLAS thread with its native kernels, and parses the JSON printed. */
export const python = (...args) => pythonOn(1, ...args);

/** The same on so many BLAS threads. */
export function pythonOn(threads, ...args) {
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const options = { cwd: join(root, "bench/oracle"), env: { ...env, OPENBLAS_NUM_THREADS: String(threads) } };
  return JSON.parse(execFileSync("python3", ["-B", ...args], options).toString());
}

/** What `baseline.py KIND` prints for a model or chain. */
export const baseline = (kind, data) =>
  withFile("input.json", data, (path) => python("baseline.py", kind, path));

/** Runs Node afresh, and returns its output, wall time and peak resident memory. */
export function freshNode(...args) {
  return withFile("peak", "", (path) => {
    const hook = `import { writeFileSync } from "node:fs";
      process.on("exit", () => writeFileSync(${JSON.stringify(path)}, String(process.resourceUsage().maxRSS)));`;
    const start = performance.now();
    const output = execFileSync(
      process.execPath,
      ["--import", `data:text/javascript,${encodeURIComponent(hook)}`, ...args],
      { cwd: root, maxBuffer: 1 << 28 },
    ).toString();
    const wall = (performance.now() - start) / 1000;
    return { output, seconds: wall, megabytes: Number(readFileSync(path, "utf8")) / 1024 };
  });
}

/** Throws unless both sides of a comparison computed the same number. */
export function agree(what, ours, theirs, tolerance = 1e-7) {
  if (!(Math.abs(ours - theirs) <= tolerance * Math.abs(theirs))) {
    throw new Error(`${what}: ${ours} here, ${theirs} from the baseline`);
  }
}

export const figure = (x) => Number(x.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 9 });
export const duration = (s) => (s < 1 ? `${figure(s * 1000)} ms` : `${figure(s)} s`);
export const ratio = (theirs, ours) => `${figure(theirs / ours)}×`;

/** Prints a Markdown table from rows whose keys are the column titles. */
export function table(title, rows) {
  const columns = Object.keys(rows[0]);
  const lines = [columns, columns.map(() => "---"), ...rows.map((row) => columns.map((c) => row[c]))];
  console.log(`\n### ${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
