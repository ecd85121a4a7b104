import { InputError } from "@phasetype/linalg";
import { readArrivals } from "./arrivals.js";
import { Fields, isRecord } from "./fields.js";
import type { Lane } from "./lane.js";
import type { Law } from "./laws/law.js";
import { readLayout, readPause } from "./layout.js";
import { isComputable, MAGNITUDE } from "./limits.js";
import { ModelUnits } from "./model-units.js";
import { laneOf } from "./plaza.js";
import { quote } from "./problem.js";
import type { Site } from "./site.js";
import { checkExact, type Part, plain } from "./split.js";
import { readSurvey } from "./survey.js";

const FIELDS =
  `name words unit arrivals booths moveUp behind room lanes choice classes length storage passing then costs survey`.split(
    " ",
  );

const CHOICES = [{ type: "shortest" }, { type: "random" }] as const;

/**
 * Checks a model and brings it to plain numbers in one unit, with one entry a booth. Only a discrete law may have
 * services of length 0.
 *
 * @throws InputError whose `path` leads to the faulty field.
 * @throws LimitError before anything of the size asked for is allocated.
 */
export function parseSite(input: unknown): Site {
  const units = new ModelUnits((isRecord(input) ? input.unit : undefined) ?? undefined);
  const model = new Fields(input, [], units);
  model.allowOnly(FIELDS, "a model");
  readWords(model);
  const prices = model.has("costs") ? model.child("costs") : new Fields({}, ["costs"], units);
  prices.allowOnly(["booth", "lane", "time", "lost", "currency"], "costs");
  const [booth, lane, time] = ["booth", "lane", "time"].map((key) =>
    prices.has(key) ? prices.rate(key, "nonnegative") : 0,
  );
  const costs = {
    time,
    lost: prices.has("lost") ? prices.number("lost", "nonnegative") : 0,
    currency: prices.text("currency"),
  };

  const moveUp = readPause(model, "moveUp");
  const layout = readLayout(model, moveUp, { booth, lane });
  const given = model.required("arrivals");
  if (!isRecord(given)) {
    throw model.problem(
      "arrivals",
      `is ${quote(given)}, but must have a type, as { type: poisson, rate: 240/h }.`,
    );
  }
  const demand = model.child("arrivals");
  const arrivals = readArrivals(demand, layout);
  demand.text("source");
  if (!isComputable(arrivals.rate)) {
    throw model.problem("arrivals", `has rate ${arrivals.rate}, outside ${1 / MAGNITUDE} to ${MAGNITUDE}.`);
  }
  const hasCosts = [...layout.groups, ...layout.later].some(
    ({ cost, booths }) => cost > 0 || booths.some((own) => own.cost > 0),
  );
  const site = {
    ...layout,
    arrivals,
    counted: demand.observed() ?? (demand.has("headway") ? demand.child("headway").observed() : undefined),
    moveUp,
    behind: readPause(model, "behind"),
    storage: model.has("storage") ? model.length("storage", "nonnegative") : Infinity,
    passing: readPassing(model),
    choice: model.has("choice") ? model.choice("choice", CHOICES).type : "shortest",
    costs: model.has("costs") || hasCosts ? costs : null,
  };
  const survey = model.has("survey") && readSurvey(model.child("survey"));
  return { ...site, ...(survey && { survey }), unit: units.settled() };
}

/** They serve only to word results, so they are checked and not kept. */
function readWords(model: Fields): void {
  model.text("name");
  if (!model.has("words")) return;
  const words = model.child("words");
  words.allowOnly(["booth", "lane", "vehicle"], "words");
  for (const key of words.keys) words.text(key);
}

function readPassing(model: Fields): Site["passing"] {
  if (!model.has("passing")) return { in: 0, out: 0 };
  if (!isRecord(model.required("passing")))
    return { in: model.share("passing"), out: model.share("passing") };
  const passing = model.child("passing");
  passing.allowOnly(["in", "out"], "passing");
  return {
    in: passing.has("in") ? passing.share("in") : 0,
    out: passing.has("out") ? passing.share("out") : 0,
  };
}

/** {@link parseSite} for work that takes like lanes at one stop. */
export const parsePlaza = (input: unknown): Part["plaza"] => plain(parseSite(input));

/**
 * {@link parseSite} for work that takes one lane and solves it exactly.
 *
 * @throws InputError for any other model, naming what takes it.
 */
export function parseModel(input: unknown): Lane & { readonly booths: readonly { readonly law: Law }[] } {
  const site = parseSite(input);
  const plaza = plain(site);
  if (plaza.lanes > 1) {
    throw new InputError(
      `lanes is ${plaza.lanes}, but this takes one lane. Leave "lanes" out, and give one lane's share of the ` +
        "demand. solve, simulate, day, size, sweep and order take lanes side by side.",
      { path: ["lanes"] },
    );
  }
  checkExact(site);
  return { ...laneOf(plaza), booths: plaza.booths };
}
