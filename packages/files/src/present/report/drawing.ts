import type { ModelDescription } from "@phasetype/tollbooth";
import { html, type Markup } from "./html.js";
import { duration, wrapped } from "./words.js";

const CAR = 46;
const EXIT = 44;
const LINE = 14;

/** The sizes of a drawing. A long lane shows its ends, with a break for the booths between. */
interface Sheet {
  name: string;
  width: number;
  queue: number;
  mostBooths: number;
}

const SHEETS: readonly Sheet[] = [
  { name: "wide", width: 820, queue: 3, mostBooths: 8 },
  { name: "narrow", width: 380, queue: 1, mostBooths: 4 },
];

/** The lane from above, once for a page and once for a phone. The style sheet shows the one that fits. */
export function drawing(lane: ModelDescription): Markup {
  const example =
    lane.booths.length > 1
      ? "In the moment drawn, the vehicle at booth 2 has been served, but is blocked until the one ahead leaves."
      : "Vehicles queue until the booth is free.";
  return html`<figure class="lane">${SHEETS.map((sheet) => draw(lane, sheet))}
<figcaption>${lane.lanes ? `One of the ${lane.lanes} lanes` : "The lane"} from above, with each booth's mean service time. ${example}</figcaption></figure>`;
}

function draw({ booths, unit }: ModelDescription, { name, width, queue, mostBooths }: Sheet): Markup {
  const all = booths.map((_, i) => i);
  const shown = all.length <= mostBooths ? all : [...all.slice(0, mostBooths - 2), null, all.length - 1];
  const pitch = Math.min(150, Math.floor((width - EXIT - queue * (CAR + 8) - 12) / shown.length));
  const head = width - EXIT - pitch * shown.length;
  const waiting = Array.from({ length: queue }, (_, i) => car(head - (i + 0.5) * (CAR + 8) - 4, "queueing"));

  const names = booths.map((booth) => wrapped(booth.name, Math.floor(pitch / 8.2)));
  const top = shown.some((index) => index !== null && names[index].length > 1) ? -LINE : 0;

  const places = shown.map((index, place) => {
    const x = width - EXIT - (place + 0.5) * pitch;
    if (index === null)
      return html`<text x="${x}" y="57" class="quiet">${booths.length - mostBooths + 1} more</text><text x="${x}" y="101">· · ·</text>`;
    const state = index === 1 ? "blocked" : "serving";
    const label = names[index].map(
      (line, i, { length }) =>
        html`<text x="${x}" y="${13 - LINE * (length - 1 - i)}" class="name">${line}</text>`,
    );
    return html`${label}
<text x="${x}" y="30" class="quiet">${duration(booths[index].mean, unit)}</text>
<rect x="${x - 19}" y="39" width="38" height="27" rx="4" class="booth"/><text x="${x}" y="57" class="name">${index + 1}</text>
${car(x, state)}<text x="${x}" y="138" class="quiet">${index === 1 ? "blocked" : "in service"}</text>`;
  });

  return html`<svg class="${name}" viewBox="0 ${top} ${width} ${144 - top}" role="img" aria-label="Drawing of the lane">
<rect y="72" width="${width}" height="48" rx="5" class="road"/>
<path d="M${head},75v42M${width - 36},96h24m-8,-7l8,7l-8,7" class="marking"/>
${waiting}<text x="${head - (queue * (CAR + 8)) / 2 - 4}" y="138" class="quiet">queue</text>
<text x="${width - 22}" y="138" class="quiet">exit</text>${places}</svg>`;
}

function car(middle: number, state: string): Markup {
  const x = middle - CAR / 2;
  return html`<rect x="${x}" y="84" width="${CAR}" height="24" rx="7" class="${state}"/><rect x="${x + 28}" y="88" width="7" height="16" rx="2" class="glass"/>`;
}
