import { type Fields, isRecord } from "./fields.js";
import { readLaw } from "./laws/index.js";
import { checkLaneSize, isComputable, MAGNITUDE } from "./limits.js";
import { formatPath, listOf, quote, suggestion } from "./problem.js";
import type { Service, SiteBooth } from "./site.js";

/** A booth list's entries, each with its number of copies. Their sum is checked before anything else is read. */
export function entriesOf(owner: Fields): { entry: Fields; count: number }[] {
  const list = owner.required("booths");
  if (!Array.isArray(list) || list.length === 0) {
    const hint = isRecord(list) ? ' Begin each booth with "- ".' : "";
    throw owner.problem("booths", `is ${quote(list)}, but must be a list of at least one booth.${hint}`);
  }
  checkLaneSize(list.length, 1);
  const entries = owner
    .children("booths")
    .map((entry) => ({ entry, count: entry.has("count") ? entry.count("count") : 1 }));
  checkLaneSize(
    entries.reduce((sum, { count }) => sum + count, 0),
    1,
  );
  return entries;
}

/** The booths of a lane, one for each copy. `classes` are the model's names, and `cost` is that of a booth with none of its own. */
export function readBooths(owner: Fields, classes: readonly string[], cost: number): SiteBooth[] {
  const booths: SiteBooth[] = [];
  for (const { entry, count } of entriesOf(owner)) {
    const usual = readService(entry, ["name", "count", "byClass", "cost"]);
    const services = new Array<Service>(classes.length || 1).fill(usual);
    const byClass = entry.has("byClass") ? entry.child("byClass") : null;
    for (const key of byClass?.keys ?? [])
      services[classNamed(key, classes, byClass as Fields, key)] = readService(
        (byClass as Fields).child(key),
        [],
      );
    const own = { services, cost: entry.has("cost") ? entry.rate("cost", "nonnegative") : cost };
    for (let copy = 0; copy < count; copy++)
      booths.push({ name: entry.text("name") || `booth ${booths.length + 1}`, ...own });
  }
  return booths;
}

/** The index of a class, in any letter case. `key` is the field of `owner` that names it. */
export function classNamed(name: string, classes: readonly string[], owner: Fields, key: string): number {
  const index = classes.findIndex((known) => known.toLowerCase() === name.trim().toLowerCase());
  if (index >= 0) return index;
  const known =
    classes.length > 0
      ? `the classes are ${listOf(classes, "and")}.${suggestion(name, classes)}`
      : "the model has no classes.";
  throw owner.problem(key, `names the class ${quote(name)}, but ${known}`);
}

function readService(booth: Fields, otherKeys: readonly string[]): Service {
  const law = readLaw(booth, "booth", otherKeys);
  if (law.mean === 0) {
    throw booth.problem(
      null,
      'has only service times of 0, but its mean must be more than 0. Correct them, or add a "shift".',
    );
  }
  if (!isComputable(law.mean) || !(law.variance <= MAGNITUDE ** 2)) {
    throw booth.problem(
      null,
      `has a mean or a spread outside ${1 / MAGNITUDE} to ${MAGNITUDE}. Check its fields.`,
    );
  }
  return { law, input: formatPath(booth.path), observed: booth.observed(), source: booth.text("source") };
}
