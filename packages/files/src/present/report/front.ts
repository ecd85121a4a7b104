// The first page: what a reader who goes no further should know.
import { type Comparison, describeMeasure } from "@phasetype/tollbooth";
import type { Study } from "@phasetype/tollbooth/plots";
import { formatCell } from "../../format.js";
import { differences, notesOnComparison, sideBySide } from "../compare.js";
import type { Figures } from "../figures.js";
import { adviceOf, rangeSections } from "../ranges.js";
import { doubtOf } from "./data.js";
import { type Content, html, type Markup, own, table, tableOf } from "./html.js";
import { aimsOf, targetsOf, verdictOf } from "./verdict.js";
import { capitalized, layout, placeOf, share } from "./words.js";

function questionOf(study: Study): string {
  const {
    candidates,
    subject: { lane },
    sizing,
    day,
  } = study;
  const plan = day && "plan" in day.day ? day.day.plan : undefined;
  const targets = targetsOf(study);
  const minimize = plan?.minimize ?? sizing?.minimize;
  const aims = [
    minimize && `the least ${describeMeasure(minimize).label}`,
    targets.length > 0 && aimsOf(targets, study.comparison ?? lane),
  ]
    .filter(Boolean)
    .join(", with ");
  const aim = aims && ` The aim: ${aims}.`;
  if (plan) return `How many ${plan.vary} should be open in each period of the day?${aim}`;
  if (sizing) return `How should the ${placeOf(lane)} be laid out?${aim}`;
  if (candidates.length > 1)
    return `Which of these ${candidates.length} alternatives should be chosen?${aim}`;
  return aim
    ? `Is the ${placeOf(lane)} good enough?${aim}`
    : `How well does the ${placeOf(lane)} serve its demand?`;
}

export function answer(study: Study, question: string | undefined): Markup {
  const { isAdvice, isBad, sentence, reasons } = verdictOf(study);
  const said = reasons.filter(Boolean).map((reason) => html`${reason} `);
  const doubt = study.candidates.map(doubtOf).find(Boolean);
  const targets = targetsOf(study);
  const asked = question
    ? html`${own(question)}${targets.length > 0 && ` The aim: ${aimsOf(targets, study.comparison ?? study.subject.lane)}.`}`
    : questionOf(study);
  return html`<section>
<h2>The question</h2>
<p>${asked}</p>
<div class="verdict${isBad || doubt ? " bad" : ""}">
<h2>${isAdvice ? "Recommendation" : "Finding"}</h2>
<p class="lead">${sentence}</p>
${said.length > 0 && html`<p>${said}</p>`}
${doubt && html`<p><b>${doubt}</b></p>`}
</div>
</section>`;
}

export function alternatives({ candidates, choice, sizing, subject }: Study, comparison: Comparison): Markup {
  const { head = [], rows = [] } = sideBySide(comparison, 3);
  const { currency } = subject.lane;
  const cell = (content: Content, i: number) =>
    choice?.qualifies && i === choice.index ? html`<b>${content}</b>` : content;
  const layouts = candidates.map(({ lane }) => capitalized(layout(lane)));
  const body = [
    ...(new Set(layouts).size > 1 && !sizing
      ? [["layout", ...layouts.map((text) => html`<span class="prose">${text}</span>`)]]
      : []),
    ...rows.map((row) => row.map(formatCell)),
  ];
  const notes = [...(currency ? [`Costs are in ${currency}.`] : []), ...notesOnComparison(comparison)];
  return html`<section class="alternatives">
<h2>The alternatives</h2>
${table(
  ["", ...head.slice(1).map((name, i) => cell(sizing ? name : own(name), i))],
  body.map(([label, ...cells]) => [label, ...cells.map(cell)]),
)}
${notes.length > 0 && html`<p class="note">${notes.join(" ")}</p>`}
</section>`;
}

export function differencesOf(comparison: Comparison): Markup {
  const section = differences(comparison);
  return html`<section class="alternatives">
<h2>${section.heading}</h2>
${tableOf(section)}
<p class="note">The alternatives are tried on the same vehicles and the same data, so their differences are known better than their own figures are.</p>
</section>`;
}

/** `figures` are those of the subject, where no table of alternatives has its ranges already. */
export function sureness(
  { subject, uncertainty, comparison, choice, day }: Study,
  figures?: Figures,
): Markup {
  const confidence =
    day && "plan" in day.day
      ? day.day.plan.confidence
      : comparison?.alternatives[choice?.index ?? 0].confidence;
  const [ranges] = figures ? rangeSections({ ...figures, uncertainty }) : [];
  const sentences = [
    confidence !== undefined &&
      `The targets are met${day ? " all day" : ""} in ${confidence === 0 ? "none" : confidence === 1 ? "all" : share(confidence)} of the models that fit the data.`,
    ...(uncertainty
      ? adviceOf(uncertainty)
      : subject.lane.observed
        ? [
            "The measurements are taken at their face value here. How far their number limits the figures was not worked out.",
          ]
        : [
            "No measurements are stated behind the demand or the service times, so both are taken as known. The figures are no surer than they are.",
          ]),
  ];
  return html`<section>
<h2>How sure the data make it</h2>
${ranges && tableOf(ranges)}
<p class="after">${sentences.filter(Boolean).join(" ")}</p>
</section>`;
}
