/** What every part of the form shares: the model, the way to edit it, and who tells of its fault. */
import { wordsOf } from "@phasetype/files/tables";
import type { ModelDescription } from "@phasetype/tollbooth";
import { computed, type InjectionKey, inject, provide, type Ref, shallowReactive, watchEffect } from "vue";
import { type Entry, entriesIn, isEntry, type Path, partAt } from "../entries.js";
import type { Edit, Problem } from "../model-text.js";
import { unitsOf } from "./values.js";

/** A field or a card that is on the page. */
interface Place {
  path: Path;
  label: string;
}

export const startsWith = (path: Path | undefined, start: Path): boolean =>
  path !== undefined && start.every((step, i) => path[i] === step);

/** As the library's messages write it. */
const written = (path: Path) =>
  path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step)).join("");

function formOf(
  model: Ref<unknown>,
  problem: Ref<Problem | undefined>,
  edit: (edit: Edit, burst?: string) => void,
) {
  const places = shallowReactive(new Set<Place>());
  /** The places that hold the faulty field, outermost first. */
  const trail = computed(() =>
    [...places]
      .filter(({ path }) => path.length > 0 && startsWith(problem.value?.path, path))
      .sort((a, b) => a.path.length - b.path.length),
  );
  const inWords = (shown: readonly Place[]) => {
    const { message = "", path = [] } = problem.value ?? {};
    const owner = shown.at(-1);
    if (!owner) return message;
    const rest = path
      .slice(owner.path.length)
      .map((step) => (typeof step === "number" ? `entry ${step + 1}` : step));
    return message
      .replace(written(path), () => [...shown.map(({ label }) => label), ...rest].join(", "))
      .replace(/,? in quotes/, "");
  };
  const entryAt = (path: Path): Entry => [partAt(model.value, path)].find(isEntry) ?? {};
  return {
    places,
    edit,
    problem,
    entryAt,
    at: (path: Path) => partAt(model.value, path),
    units: computed(() => unitsOf(entryAt([]))),
    classes: computed(() => entriesIn(entryAt([]).classes).map(({ name }) => String(name))),
    /** Puts a text into the site's own words. */
    say: (text: string) => wordsOf({ words: entryAt(["words"]) } as ModelDescription)(text),
    faultAt: (place: Place) => (trail.value.at(-1) === place ? inWords([place]) : undefined),
    /** The fault with all the labels that lead to it, for a reader who is not at the field. */
    fault: computed(() => inWords(trail.value)),
  };
}

type Form = ReturnType<typeof formOf>;
const FORM: InjectionKey<Form> = Symbol();

export function provideForm(...parts: Parameters<typeof formOf>): Form {
  const form = formOf(...parts);
  provide(FORM, form);
  return form;
}

export const useForm = () => inject(FORM) as Form;

/** The model's fault in the form's words, where no field or card is nearer to it than this one. */
export function useFault(placeOf: () => Place): Readonly<Ref<string | undefined>> {
  const form = useForm();
  const key = computed(() => JSON.stringify(placeOf()));
  const place = computed<Place>(() => JSON.parse(key.value));
  watchEffect((onCleanup) => {
    const own = place.value;
    form.places.add(own);
    onCleanup(() => form.places.delete(own));
  });
  return computed(() => form.faultAt(place.value));
}
