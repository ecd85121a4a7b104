import { PhasetypeError } from "@phasetype/linalg";
import { lazy } from "../../lazy.js";
import { Fields } from "../fields.js";
import { ModelUnits } from "../model-units.js";
import * as all from "./all.js";
import type { Law, LawDefinition, LawFamily } from "./law.js";
import { shifted } from "./shifted.js";

/** The law of a service time, as a model gives it: a `type`, and the fields of that type. */
export type LawModel = ReturnType<(typeof all)[keyof typeof all]["like"]>;

/** A law that the matrix method can use. */
export type PhaseTypeLawModel = Extract<
  LawModel,
  { type: "exponential" | "erlang" | "hyperexponential" | "hypererlang" | "ph" }
>;

export const LAWS: readonly LawDefinition<LawModel, LawModel>[] = Object.values(all);

/** Every family of laws that a model can name but `mixture`, with its fields and their labels: enough to build a form. */
export const lawFamilies: readonly LawFamily<LawModel>[] = LAWS.filter((family) => family !== all.mixture);

/** Reads the law of a booth or a headway. `otherKeys` are the fields that the caller reads itself. */
export function readLaw(
  fields: Fields,
  role: "booth" | "headway" | "part",
  otherKeys: readonly string[],
): Law {
  const definition = fields.choice("type", LAWS);
  if (role !== "headway" && definition === all.empirical && fields.has("file")) {
    throw fields.problem(
      "file",
      'is read only by the tollbooth command and by readModel. Here, give the times as "values".',
    );
  }
  const keys = definition.fields.flatMap(({ key, or }) => (or ? [key, or.key] : key));
  fields.allowOnly(
    ["type", ...keys, ...otherKeys, "shift", ...(role === "part" ? [] : ["observed", "source"])],
    `a ${role} of type ${definition.type}`,
  );
  if (fields.path.length > DEEPEST)
    throw fields.problem(null, "is a mixture of too many mixtures. List its laws side by side.");
  const law = definition.read(fields, (part) => readLaw(part, "part", []));
  const own =
    fields.observed() && !law.branches && !law.atoms ? { ...law, like: likeOf(definition, law) } : law;
  return fields.has("shift") ? shifted(own, fields.time("shift", "nonnegative")) : own;
}

const DEEPEST = 24;

/** `Law.like`. It gives null unless the family's member with the law's own mean and spread is that law. */
function likeOf(definition: (typeof LAWS)[number], law: Law): Law["like"] {
  const member = (mean: number, sd: number) => {
    try {
      return readLaw(new Fields(definition.like(mean, sd), [], new ModelUnits(undefined)), "booth", []);
    } catch (error) {
      if (error instanceof PhasetypeError) return null;
      throw error;
    }
  };
  const isMember = lazy(() => {
    const own = member(law.mean, Math.sqrt(law.variance));
    return [0.5, 1, 2].every(
      (factor) => own && Math.abs(own.tail(factor * law.mean) - law.tail(factor * law.mean)) < 1e-6,
    );
  });
  return (mean, sd) => (isMember() ? member(mean, sd) : null);
}
