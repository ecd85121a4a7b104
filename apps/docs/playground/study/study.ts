/** All that the user has made. It is never changed in place, so a step of the history is simply an earlier one. */
import type { Files } from "../data-files.js";

export interface Alternative {
  readonly name: string;
  /** The model, as YAML. */
  readonly text: string;
  readonly files: Files;
  /** What the search said of the plan that the model's periods hold. */
  readonly plan?: readonly string[];
}

/** What heads the report. */
export const DETAILS = ["title", "question", "project", "author", "date"] as const;

export interface Study extends Readonly<Partial<Record<(typeof DETAILS)[number], string>>> {
  /** Its place in this browser's storage. */
  readonly id: string;
  readonly alternatives: readonly Alternative[];
  /** The alternative that is being edited. */
  readonly shown: number;
  /** As the command takes them. */
  readonly targets: readonly string[];
  readonly vary: string;
  /** The measure of which a search finds the least, in place of the fewest. */
  readonly minimize?: string;
  /** The share of the models that fit the data in which an answer must meet the targets. */
  readonly confidence?: string;
}

export const MOST_ALTERNATIVES = 12;

/** Those of a later moment sort later. */
export const newId = (): string => `${Date.now()}-${Math.random().toString(36).slice(2, 10)}`;

export function studyOf(text: string, rest: Partial<Study> = {}): Study {
  const alternatives = [{ name: "As it is", text, files: new Map() }];
  return { id: newId(), alternatives, shown: 0, targets: [], vary: "booths", ...rest };
}

/** The study with the shown alternative changed. A plan holds only for the model and data that it was made for. */
export function withShown(study: Study, changes: Partial<Alternative>): Study {
  const own = study.alternatives[study.shown];
  const next = { ...own, ...changes };
  const isSameModel = next.text === own.text && next.files === own.files;
  if (isSameModel && next.name === own.name && next.plan === own.plan) return study;
  const plan = isSameModel ? next.plan : changes.plan;
  return { ...study, alternatives: study.alternatives.with(study.shown, { ...next, plan }) };
}

/** The study with one more alternative on show, by default a copy of the shown one. */
export function withAnother(study: Study, changes: Partial<Alternative> = {}): Study {
  const { alternatives, shown } = study;
  const taken = alternatives.map(({ name }) => name);
  let name = changes.name;
  for (let i = alternatives.length; !name || taken.includes(name); i++)
    name = `${changes.name ?? "Option"} ${i}`;
  const another = { ...alternatives[shown], ...changes, name };
  return { ...study, alternatives: [...alternatives, another], shown: alternatives.length };
}

export function withoutShown(study: Study): Study {
  const alternatives = study.alternatives.toSpliced(study.shown, 1);
  return alternatives.length > 0 ? { ...study, alternatives, shown: Math.max(0, study.shown - 1) } : study;
}
