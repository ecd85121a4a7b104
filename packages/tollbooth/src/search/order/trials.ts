import { InputError } from "@phasetype/linalg";
import { evaluationOf } from "../../evaluate/evaluation.js";
import { unstable } from "../../evaluate/exact.js";
import { isSimulated } from "../../evaluate/method.js";
import { type Measure, namesOf, parseMeasure } from "../../evaluate/paths.js";
import { laneOf, steady } from "../../model/plaza.js";
import { listOf, quote } from "../../model/problem.js";
import { type Group, lanesOf, type Site, type SteadySite, withGroups } from "../../model/site.js";
import { isExact, lawsOf, plain } from "../../model/split.js";
import { type Kinds, kindsOf, type Sequence } from "../../sequences.js";
import type { Job } from "../../workers.js";
import type { Scored } from "./extremes.js";
import { type OrderScorer, Scorer, ScorerByFirst, type Scores, type Work } from "./scorer.js";

/** The vehicles on which every order is tried. Those that are listed get a full run. */
const SCREENED = 100_000;

/** What a ranking is of. */
export interface Ordering {
  readonly path: string;
  readonly seed: number;
  /** The name of the group or the stop whose booths are arranged. */
  readonly of: string | undefined;
}

/** Booths are of one kind where they serve every class alike. */
function kindsIn(site: Site, group: Group): Kinds {
  const laws = lawsOf(
    { ...site, behind: 0 },
    group,
    site.classes.map(({ share }) => share),
  );
  const keys = group.booths.map(({ services }) =>
    services.map(({ law }, kind) => group.accepts[kind] && law.key).join(),
  );
  return kindsOf({ booths: laws.map(({ name, law }, k) => ({ name, law: { ...law, key: keys[k] } })) });
}

/** The group or the stop of this name, or by default the first whose booths differ, or else the longest. */
export function arranged(site: Site, of: string | undefined): Group {
  const all = [...site.groups, ...site.later].filter(({ signal }) => !signal);
  if (of === undefined)
    return (
      all.find((group) => kindsIn(site, group).laws.length > 1) ??
      all.reduce((a, b) => (b.booths.length > a.booths.length ? b : a))
    );
  const named = all.find(({ name }) => name.toLowerCase() === String(of).trim().toLowerCase());
  if (named) return named;
  throw new InputError(
    `of is ${quote(of)}, but must be ${listOf(
      all.map(({ name }) => name),
      "or",
    )}.`,
    { path: ["of"] },
  );
}

/** Scores each order as a search scores a layout, exactly or by a run. */
class TrialScorer implements OrderScorer {
  readonly kinds: Kinds;
  readonly isSimulated: boolean;
  readonly headSize = 0;

  constructor(
    private readonly site: SteadySite,
    private readonly group: Group,
    readonly measure: Measure,
    private readonly seed: number,
  ) {
    this.kinds = kindsIn(site, group);
    this.isSimulated = isSimulated(site, measure);
  }

  canJoin(): boolean {
    return false;
  }

  score(work: Work): Scores {
    const scored = "heads" in work ? [] : work.sequences.map((sequence) => this.try(sequence, work.isFinal));
    return { evaluated: scored.length, scored };
  }

  /** The order may change the capacity of a site. One that cannot keep up is the worst, unless it is the model's own. */
  private try(sequence: Sequence, isFinal = false): Scored {
    const { site, group, kinds, measure, seed } = this;
    const booths = sequence.map((kind) => group.booths[kinds.given.indexOf(kind)]);
    const layout = evaluationOf(
      withGroups(site, (own) => own === group && { booths }),
      [measure],
      { seed, vehicles: isFinal ? undefined : SCREENED, isRough: !isFinal },
    );
    if (!layout.stable && sequence.join() === kinds.given.join()) throw unstable(site, layout.load);
    if (!layout.stable) return { sequence, value: Infinity };
    const { value, isExact, interval } = layout.figure(measure);
    if (value === null)
      throw new InputError(`${measure.path} has no value in this model. Choose another measure.`);
    return { sequence, value, ...(!isExact && { interval }) };
  }
}

/** The scorer of a model's orders on one measure. */
export function scorerOf(site: SteadySite, { path, seed, of }: Ordering): OrderScorer {
  const [measure, group] = [parseMeasure(path, namesOf(site)), arranged(site, of)];
  const isOfTheLane =
    !/^(classes|groups)/.test(measure.scope) && !measure.quantity.needs && measure.kind !== "length";
  if (lanesOf(site) > 1 || !isExact(site) || !isOfTheLane || isSimulated(site, measure))
    return new TrialScorer(site, group, measure, seed);
  const lane = laneOf(plain({ ...site, behind: 0 }));
  if (site.behind === 0 || group.booths.length === 1) return new Scorer(lane, measure);
  const shares = site.classes.map(({ share }) => share);
  const [, ...later] = lawsOf(site, { ...group, booths: [group.booths[0], ...group.booths] }, shares);
  return new ScorerByFirst(
    lane,
    later.map(({ law }) => law),
    measure,
  );
}

/** Scores orders on any thread. `scorer` is the one that this thread has already. */
export function ordersJob(site: Site, scorer?: OrderScorer): Job<Ordering & { work: Work }, Scores> {
  let last: { key: string; scorer: OrderScorer } | undefined;
  return {
    name: "orders",
    here({ work, ...ordering }) {
      const key = JSON.stringify(ordering);
      if (last?.key !== key) last = { key, scorer: scorer ?? scorerOf(steady(site), ordering) };
      return last.scorer.score(work);
    },
  };
}
