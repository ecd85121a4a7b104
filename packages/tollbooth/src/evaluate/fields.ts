// The fields of a result, laid out once for exact figures, steady runs and days.
import { lazy } from "../lazy.js";
import { boothsOf, type Site } from "../model/site.js";
import { type Address, isGiven, type Quantity, quantitiesOf, type ScopeKind } from "./measures.js";

/** Gives the law or the number at an address. */
export type Source = (address: Address) => unknown;

interface Layout {
  /** Admits the quantities that belong to a steady state, to a period or to a day. */
  readonly only?: Quantity["only"];
  /** Whether each field is worked out only when it is first read. */
  readonly isLazy?: boolean;
  /** The lanes of each group, where they are not all open. */
  readonly lanes?: readonly number[];
}

type Tree = Record<string, unknown>;

/** For each scope, its quantities by the first word of their names. */
const BRANCHES = new Map(
  (["site", "classes", "groups", "stops", "booths"] as const).map((kind) => {
    const own = quantitiesOf(kind).filter(({ takesTime }) => !takesTime);
    const first = [
      "arrivalRate",
      "throughput",
      "load",
      "capacity",
      "share",
      "probability",
      "queue",
      "queueAtArrival",
    ];
    const words = new Set([...first, ...own.map(({ name }) => name.split(".")[0])]);
    return [
      kind,
      [...words].map((word) => [word, own.filter(({ name }) => name.split(".")[0] === word)] as const),
    ];
  }),
);

/** Adds every figure of a site to `into`, with those of its booths, and of its classes, groups and stops where it has them. */
export function withFields<Fields>(
  into: object,
  site: Site,
  source: Source,
  { only, isLazy, lanes }: Layout = {},
): Fields {
  const put = (tree: Tree, key: string, value: () => unknown) => {
    if (isLazy) Object.defineProperty(tree, key, { enumerable: true, configurable: true, get: lazy(value) });
    else tree[key] = value();
    return tree;
  };
  const fill = (tree: Tree, kind: ScopeKind, scope: string, booths?: readonly { name: string }[]) => {
    for (const [word, all] of BRANCHES.get(kind) ?? []) {
      const own = all.filter((quantity) => (quantity.only ?? only) === only && isGiven(site, quantity));
      if (own[0]?.name === word) put(tree, word, () => source({ quantity: own[0], scope }));
      else if (own.length > 0)
        put(tree, word, () =>
          own.reduce(
            (branch, quantity) =>
              put(branch, quantity.name.slice(word.length + 1), () => source({ quantity, scope })),
            {},
          ),
        );
    }
    if (booths)
      put(tree, "booths", () =>
        booths.map(({ name }, k) => fill({ name }, "booths", `${scope}booths.${k}.`)),
      );
    return tree;
  };
  const { names, classes, groups, later } = site;
  const tree = fill(into as Tree, "site", "", boothsOf(site));
  const list = (
    kind: keyof Site["names"],
    head: (i: number) => Tree,
    booths: (i: number) => readonly { name: string }[] | undefined,
  ) =>
    names[kind].length > 0 &&
    put(tree, kind, () =>
      names[kind].map((name, i) => fill({ name, ...head(i) }, kind, `${kind}.${i}.`, booths(i))),
    );
  list(
    "classes",
    (i) => ({ share: classes[i].share }),
    () => undefined,
  );
  list(
    "groups",
    (i) => ({ count: lanes?.[i] ?? groups[i].count }),
    (i) => groups[i].booths,
  );
  list(
    "stops",
    () => ({}),
    (i) => later[i - 1]?.booths ?? boothsOf(site),
  );
  return tree as Fields;
}

/** What lies at a path, whose steps are joined by dots. */
export const nodeAt = (tree: unknown, path: string): unknown =>
  path.split(".").reduce((node, key) => (node as Tree | null | undefined)?.[key], tree);
