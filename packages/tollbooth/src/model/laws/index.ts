import type { Fields } from "../fields.js";
import * as all from "./all.js";
import type { Law, LawDefinition, LawFamily } from "./law.js";

/** The law of a service time, as a model gives it: a `type`, and the fields of that type. */
export type LawModel = ReturnType<(typeof all)[keyof typeof all]["like"]>;

/** A law that the matrix method can use. */
export type PhaseTypeLawModel = Extract<
  LawModel,
  { type: "exponential" | "erlang" | "hyperexponential" | "hypererlang" | "ph" }
>;

export const LAWS: readonly LawDefinition<LawModel, LawModel>[] = Object.values(all);

/** Every family of laws that a model can name, with its fields and their labels: enough to build a form. */
export const lawFamilies: readonly LawFamily<LawModel>[] = LAWS;

/** Reads the law of a booth or a headway. `otherKeys` are the fields that the caller reads itself. */
export function readLaw(fields: Fields, role: "booth" | "headway", otherKeys: readonly string[]): Law {
  const definition = fields.choice("type", LAWS);
  if (role === "booth" && definition === all.empirical && fields.has("file")) {
    throw fields.problem(
      "file",
      'is read only by the tollbooth command and by readModel. Here, give the times as "values".',
    );
  }
  const keys = definition.fields.flatMap(({ key, or }) => (or ? [key, or.key] : key));
  fields.allowOnly(["type", ...keys, ...otherKeys, "observed"], `a ${role} of type ${definition.type}`);
  fields.observed();
  return definition.read(fields);
}
