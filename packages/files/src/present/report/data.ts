// What a study rests on.
import type { Candidate } from "@phasetype/tollbooth/plots";
import { type Content, html, type Markup, own, table } from "./html.js";
import { capitalized, counted, duration, flow, listed, metres, share } from "./words.js";

const DEMANDS: Record<string, string> = {
  poisson: "at random",
  renewal: "with independent gaps",
  schedule: "on average, by period",
  mmpp: "in bursts",
  map: "in bursts",
};

function rowsOf({ model, lane, services, counted: vehicles }: Candidate): string[][] {
  const { unit, arrivalRate, moveUp, behind, classes, passing } = lane;
  const time = (value: number) => duration(value, unit);
  const basis = (observed: number | undefined, noun: string, source: unknown) => [
    observed ? counted(observed, noun) : "",
    String(source || (observed ? "not stated" : "assumed")),
  ];
  const assumed = (label: string, value: string | false | undefined) =>
    value ? [[label, value, "", "assumed"]] : [];
  const kinds = classes?.map(({ name, share: part, length }) => `${share(part)} ${name} (${metres(length)})`);
  return [
    [
      "demand",
      `${flow(arrivalRate, unit)}, ${DEMANDS[model.arrivals.type.trim().toLowerCase()]}`,
      ...basis(vehicles, "vehicle", model.arrivals.source),
    ],
    ...assumed("kinds of vehicle", kinds && listed(kinds)),
    ...services.map(({ label, mean, sd, description, observed, source }) => [
      label,
      `${time(mean)}${sd > 0 ? ` on average, standard deviation ${time(sd)}` : ""} (${description})`,
      ...basis(observed, "time", source),
    ]),
    ...(moveUp === undefined ? [] : [["time to move up", time(moveUp), "", "taken as known"]]),
    ...assumed("extra time behind the first booth", behind !== undefined && time(behind)),
    ...assumed(
      "drivers who pass",
      passing && `${share(passing.in)} to enter, ${share(passing.out)} to leave`,
    ),
    ...(lane.later ?? []).flatMap(({ name, signal }) =>
      assumed(name, signal && `green for ${time(signal.green)} in every ${time(signal.cycle)}`),
    ),
  ];
}

/** Each input, its sample and its source. One that only some alternatives have names them. */
export function inputs(candidates: readonly Candidate[], names: readonly string[]): Markup {
  const owners = new Map<string, { row: string[]; names: string[] }>();
  for (const [i, candidate] of candidates.entries()) {
    for (const row of rowsOf(candidate)) {
      const key = row.join("\n");
      const entry = owners.get(key) ?? { row, names: [] };
      owners.set(key, { ...entry, names: [...new Set([...entry.names, names[i]])] });
    }
  }
  const rows = Array.from(
    owners.values(),
    ({ row: [label, value, sample, source], names: some }): Content[] => [
      html`${capitalized(label)}${some.length < new Set(names).size && html`, in ${own(listed(some))}`}`,
      value,
      sample,
      own(source),
    ],
  );
  return html`<section>
<h2>The data</h2>
${table(["", "value", "sample", "source"], rows, 3)}
</section>`;
}

/** The check of a fitted model against the waits that were seen. */
export function check({ survey, lane: { unit } }: Candidate): Content {
  if (!survey) return undefined;
  const time = (value: number) => duration(value, unit);
  const { vehicles, wait, replayed, low, high, verdict } = survey;
  const rows = [
    [`Observed, over ${counted(vehicles, "vehicle")}`, time(wait)],
    ["By the model's rules, with each vehicle's own service time", time(replayed)],
    ["By the model, with service times drawn afresh (95% of such surveys)", `${time(low)} to ${time(high)}`],
  ];
  return html`<section>
<h2>Check against observed waits</h2>
${table(["", "mean wait"], rows)}
<p class="after">${verdict !== "failed" ? `With the survey's own arrivals, the model gives the waits that were seen.${verdict === "unsteady" ? " With steady demand at their mean rate, it does not." : ""}` : html`<b>The model does not give the waits that were seen,</b> so its figures are only a rough guide.`}
The check is of the layout and the demand of the survey, when the model was fitted to it.</p>
</section>`;
}

/** What the first page must say of a check that the model did not pass outright. */
export function doubtOf({ survey, lane }: Candidate): string | undefined {
  const seen = survey && `the mean wait of ${duration(survey.wait, lane.unit)} that was observed`;
  if (survey?.verdict === "failed")
    return `The model does not give ${seen}, so these figures are only a rough guide.`;
  if (survey?.verdict === "unsteady" && lane.needs !== "simulateDay")
    return `These figures are for steady demand, which does not give ${seen}. Study the demand by period before deciding.`;
  return undefined;
}
