/** Puts into the model what a data file offers, or what a search has found. */

import { countOf, type Entry, entriesIn, isEntry, type Path, partAt } from "./entries.js";
import { withLaw } from "./form/convert.js";
import { round, unitsOf } from "./form/values.js";
import { arrangeEntries, type Edit, inTurn, readYaml, setField } from "./model-text.js";

/** An edit in steps, which may depend on the model. A text that holds none is left as it is. */
function inSteps(stepsFor: (model: Entry) => (Edit | false)[]): Edit {
  return (text) => {
    const { value } = readYaml(text);
    return isEntry(value) ? inTurn(...stepsFor(value))(text) : text;
  };
}

const several = (count: number) => (count > 1 ? count : undefined);
const total = (booths: readonly Entry[]) => booths.reduce((sum, booth) => sum + countOf(booth), 0);

/** Measurements are in seconds, so a model without a unit gets that one. */
const IN_SECONDS = setField(["unit"], "s");

export function takeArrivals(arrivals: Entry): Edit {
  return inSteps((model) => [!unitsOf(model).unit && IN_SECONDS, setField(["arrivals"], arrivals)]);
}

/**
 * @param law Its `values` are in seconds.
 * @param place The index of an entry, one past the last for a new booth, or "all" to make the booths alike.
 */
export function takeLaw(law: Entry, place: number | "all", list: Path = ["booths"]): Edit {
  return inSteps((model) => {
    const [booths, { unit, declared }] = [entriesIn(partAt(model, list)), unitsOf(model)];
    const isPlain = !unit || (declared && unit === "s");
    const write = (time: number) => (isPlain ? round(time, 12) : `${round(time, 12)} s`);
    const written = Array.isArray(law.values) ? { ...law, values: law.values.map(write) } : law;
    const entries = booths.map((_, i) => i);
    const kept =
      place === "all"
        ? { ...(booths.length === 1 && booths[0]), count: several(total(booths)) }
        : (booths[place] ?? {});
    return [
      !unit && IN_SECONDS,
      place === "all"
        ? arrangeEntries([0], list)
        : place === booths.length && arrangeEntries([...entries, place - 1], list),
      setField([...list, place === "all" ? 0 : place], withLaw(kept, written)),
    ];
  });
}

/** A lane of another length has its booths from the first, and repeats the last, as the searches do. */
function resize(list: Path, booths: readonly Entry[], count: number): Edit[] {
  const entries = booths.map((_, i) => i).filter((i) => total(booths.slice(0, i)) < count);
  const last = entries.length - 1;
  return [
    arrangeEntries(entries, list),
    setField([...list, last, "count"], several(count - total(booths.slice(0, last)))),
  ];
}

/** The group or the later stop of this name. Any other name is that of the model's own lanes. */
function ownerOf(model: Entry, name: string): Path {
  const named = (key: string, noun: string, first: number) =>
    entriesIn(model[key]).flatMap((entry, i) =>
      String(entry.name ?? `${noun} ${i + first}`).trim() === name ? [[key, i]] : [],
    );
  return [...named("lanes", "group", 1), ...named("then", "stop", 2)][0] ?? [];
}

/** @param counts By the names that a search varies, such as `booths` or `pay.room`. */
export function takeCounts(counts: Record<string, number>): Edit {
  const take = ([name, count]: [string, number]) =>
    inSteps((model) => {
      const [key, owner = ""] = name.split(".").reverse();
      const path = ownerOf(model, owner);
      if (key === "room") return [setField([...path, key], count)];
      if (key === "lanes") return [setField([...path, path.length > 0 ? "count" : key], several(count))];
      const list = [...path, key];
      const own = entriesIn(partAt(model, list));
      return [
        own.length === 0 && setField(list, model.booths),
        ...resize(list, own.length > 0 ? own : entriesIn(model.booths), count),
      ];
    });
  return inTurn(...Object.entries(counts).map(take));
}
