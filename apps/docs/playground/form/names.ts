/** A class or a group is named in several places of a model, which change together. */
import { boothListsOf, type Entry, entriesIn, isEntry, type Path, partAt } from "../entries.js";
import { type Edit, inTurn, readYaml, setField } from "../model-text.js";

const isSame = (one: unknown, other: unknown) =>
  String(one).trim().toLowerCase() === String(other).trim().toLowerCase();

/** The first of "class 2", "class 3"… that no entry has. */
export function freeName(noun: string, entries: readonly Entry[], from = entries.length + 1): string {
  const name = `${noun} ${from}`;
  return entries.some((entry) => isSame(entry.name, name)) ? freeName(noun, entries, from + 1) : name;
}

/** Why an entry cannot have this name, if it cannot. */
export function faultOfName(name: string, others: readonly Entry[]): string | undefined {
  if (name === "") return "It needs a name.";
  return others.some((other) => isSame(other.name, name))
    ? `Another is already called “${name}”.`
    : undefined;
}

/** Changes every mention of a class, or of a group of `lanes`. Without a new name, the mentions are removed. */
export function renameMentions(list: Path[number], from: unknown, to?: string): Edit {
  return (text) => {
    const model = readYaml(text).value;
    const rename = (name: unknown) => (isSame(name, from) ? (to ?? []) : String(name));
    const inKeys = (path: Path) => {
      const part = partAt(model, path);
      if (!isEntry(part) || !Object.keys(part).some((key) => isSame(key, from))) return false;
      const kept = Object.entries(part).flatMap(([key, value]) =>
        [rename(key)].flat().map((name) => [name, value]),
      );
      return setField(path, kept.length > 0 ? Object.fromEntries(kept) : undefined);
    };
    const inAccepts = ({ accepts = [] }: Entry, i: number) => {
      const names = [accepts].flat();
      const kept = names.flatMap(rename);
      return (
        names.some((name) => isSame(name, from)) &&
        setField(["lanes", i, "accepts"], kept.length > 0 ? kept : undefined)
      );
    };
    const edits =
      list === "classes"
        ? [
            ...boothListsOf(model).flatMap(({ path, booths }) =>
              booths.map((_, i) => inKeys([...path, i, "byClass"])),
            ),
            ...entriesIn(partAt(model, ["lanes"])).map(inAccepts),
          ]
        : entriesIn(partAt(model, ["arrivals", "periods"])).map((_, i) =>
            inKeys(["arrivals", "periods", i, "lanes"]),
          );
    return inTurn(...edits)(text);
  };
}
