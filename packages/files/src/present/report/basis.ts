import type { Model, ModelDescription } from "@phasetype/tollbooth";
import { toYamlField } from "../../read/document/yaml.js";
import { html, type Markup, own } from "./html.js";
import { counted, duration, listed, metres, share } from "./words.js";

/** A model of more characters than this would fill pages, so it is folded away and is not printed. */
const LONGEST_SHOWN = 3000;

const ARRIVALS: Record<string, string> = {
  poisson:
    "Vehicles arrive at random and independently of each other. Platoons, as from a signal upstream, make waits longer.",
  renewal: "The gaps between vehicles are independent of each other, and follow the law in the model.",
  schedule: "Within each period, vehicles arrive at random and independently of each other.",
  mmpp: "Vehicles arrive at random, at a rate that switches between the levels in the model.",
  map: "Vehicles arrive by the Markovian arrival process in the model, which allows for bursts.",
};

/** The line that a report carries where vehicles move in no time. */
export const optimism = ({ moveUp }: ModelDescription): string | false =>
  moveUp === undefined && "Vehicles move up in no time here, so the capacity is optimistic.";

/** A heading and its text, or nothing where it does not apply to the site. */
type Assumption = [heading: string, text: string] | false | undefined;

function ofLayout(
  { booths, lanes, groups, later, classes, passing, choice, room }: ModelDescription,
  isRandom: boolean,
): Assumption[] {
  const isRow = [booths, ...(later ?? []).map((stop) => stop.booths)].some(({ length }) => length > 1);
  const reserved =
    groups?.flatMap(({ name, accepts }) =>
      accepts ? ` The ${name} lanes take only ${listed(accepts)}.` : [],
    ) ?? [];
  const long = classes?.flatMap(({ name, places }) => (places > 1 ? `${name} covers ${places}` : [])) ?? [];
  const held =
    later?.flatMap(({ name, room: places }) => (places === undefined ? [] : `${places} before ${name}`)) ??
    [];
  return [
    isRow &&
      (passing
        ? [
            "Some drivers pass.",
            `Of all drivers, ${share(passing.in)} drive round an occupied booth to reach a free one, and ${share(passing.out)} to leave. The others stay in line.`,
          ]
        : [
            "No passing.",
            "Each vehicle drives to the furthest booth that it can reach, and queues if the last is occupied. It leaves only after every vehicle ahead of it.",
          ]),
    lanes !== undefined && [
      "Choice of lane.",
      `An arrival joins ${isRandom || choice === "random" ? "an open lane at random" : "the open lane whose last vehicle is furthest forward"}, and stays in it.${reserved.join("")}`,
    ],
    isRow && long.length > 0 && ["Long vehicles cover several booths:", `${listed(long)}.`],
    later && [
      "Every vehicle visits each stop in turn.",
      held.length > 0
        ? `There is room for ${listed(held)}. A vehicle that finds no place holds its booth until there is one.`
        : "The queues between them have all the room they need.",
    ],
    later?.some(({ signal }) => signal) && [
      "A signal",
      "keeps to a fixed cycle, and lets vehicles by only on green.",
    ],
    room === undefined
      ? ["Nobody gives up,", "however long the queue."]
      : groups
        ? ["Room is limited.", "A vehicle that finds no place to wait drives on. Nobody else gives up."]
        : [
            `There is room for ${counted(room, "vehicle")} to wait`,
            "in a lane. One that finds no place drives on. Nobody else gives up.",
          ],
  ];
}

/** `lane` is the site at its largest. */
export function assumptions(model: Model, lane: ModelDescription): Markup {
  const { moveUp, unit, classes, storage, currency } = lane;
  const { arrivals } = model;
  const all: Assumption[] = [
    ...ofLayout(lane, model.choice === "random"),
    moveUp === undefined
      ? [
          "Moving takes no time.",
          "When the booths clear, the next vehicles reach them at once. Unless the service times include the time to move up, the real capacity is lower and the real waits are longer.",
        ]
      : [
          `Moving up takes ${duration(moveUp, unit)}.`,
          "That is from one vehicle starting to move until the next can be in its place.",
        ],
    lane.needs === "simulateDay"
      ? [
          "The day starts empty,",
          "and carries its queue from each period into the next. Those still there at the end are served by the booths last open.",
        ]
      : [
          "Steady demand.",
          "The figures are long-run averages at this demand. A peak too short for the queue to build up has shorter waits.",
        ],
    [
      "Arrivals.",
      "bursts" in arrivals && arrivals.bursts
        ? "Within each period, vehicles come in the pattern of gaps that the model gives, at that period's rate."
        : ARRIVALS[arrivals.type.trim().toLowerCase()],
    ],
    [
      "Service times",
      `depend on the booth${classes ? " and the kind of vehicle" : ""} alone: not on each other, nor on the length of the queue.`,
    ],
    storage !== undefined && [
      `A queue over ${metres(storage)} spills back.`,
      "What that does to the road behind is not counted.",
    ],
    currency !== undefined && [
      "Costs",
      "are those in the model, for each hour of running. Building costs count only where they are written into these.",
    ],
  ];
  return html`<section>
<h2>Assumptions</h2>
<ul class="findings">
${all.map((item) => item && html`<li><b>${item[0]}</b> ${item[1]}</li>\n`)}</ul>
</section>`;
}

/** The models as files, by name where there are several. */
export function listing(models: readonly Model[], names: readonly string[], command: string): Markup {
  const blocks = models.map((model, i) => {
    const yaml = toYaml(model);
    const block = html`<pre>${yaml}</pre>`;
    const shown =
      yaml.length > LONGEST_SHOWN
        ? html`<details><summary>Show the model, which is too long to print</summary>${block}</details>`
        : block;
    return html`<figure>${models.length > 1 && html`<h3>${own(names[i])}</h3>`}${shown}</figure>`;
  });
  return html`<section class="listing">
<h2>The model${models.length > 1 && "s"}</h2>
<p>Saved as ${models.length > 1 ? "files, these give" : "a file, this gives"} the same figures with <code>tollbooth ${command}</code>.</p>
${blocks}
</section>`;
}

function toYaml({ name, arrivals, unit, booths, ...rest }: Model): string {
  return Object.entries({ name, unit, arrivals, ...rest, booths })
    .flatMap(([key, value]) => (value === undefined || value === null ? [] : toYamlField(key, value)))
    .join("\n");
}
