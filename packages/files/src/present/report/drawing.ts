// The site from above, to scale. Vehicles drive to the right, and positions are in metres from the head of the queue.
import type { GroupDescription, ModelDescription, VehicleClass } from "@phasetype/tollbooth";
import { valueAt } from "../flatten.js";
import { type Content, html, type Markup } from "./html.js";
import { counted, listed, metres } from "./words.js";

const WIDTH = 820;
const [LANE, BODY, USUAL_LENGTH] = [4.4, 2.1, 7.5];

/** Of more lanes or booths, and of a longer queue, the rest is only named. */
const MOST = { lanes: 5, booths: 12, places: 12, reach: 150 };

/** A short site is not blown up beyond so many pixels a metre. */
const LARGEST_SCALE = 9;

const COLORS = ["#3b7dd8", "#dd8413", "#2a9d78", "#c8558f", "#8a6fd1", "#8c8c8c"];

/** The queue to draw: the JSON that has it by group and stop, and how far back the longest reaches. */
export interface Queues {
  figures: object;
  reach: number;
  /** Completes "the queue that is not exceeded …". */
  when: string;
  label: string;
}

/** An endless row of vehicles in which each class has its share. */
function* mixOf(classes: readonly VehicleClass[], accepts?: readonly string[]): Generator<number> {
  const shares = classes.map(({ name, share }) => (!accepts || accepts.includes(name) ? share + 1e-9 : 0));
  const drawn = shares.map(() => 0);
  for (;;) {
    const due = shares.map((share, kind) => share / (drawn[kind] + 0.5));
    const kind = due.indexOf(Math.max(...due));
    drawn[kind]++;
    yield kind;
  }
}

/** A run of booths in words: "manual ×2, auto". Numbered ones need none. */
function namesOf({ booths }: Pick<GroupDescription, "booths">): string {
  const names = booths.map(({ name }) => name).filter((name) => !/^booth \d+$/.test(name));
  const text = [...new Set(names)].join(", ");
  return text && ` (${text.length > 48 ? `${text.slice(0, 47)}…` : text})`;
}

export function drawing(
  lane: ModelDescription,
  { figures, reach, when, label: title }: Queues,
  say: (text: string) => string,
): Markup {
  const { later = [], storage, room } = lane;
  const classes = lane.classes ?? [
    { name: "", share: 1, length: lane.length ?? USUAL_LENGTH, places: 1, moveUp: 0 },
  ];
  const groups: GroupDescription[] = (
    lane.groups ?? [{ name: "", count: lane.lanes ?? 1, booths: lane.booths, room }]
  ).filter(({ count }) => count > 0);
  // A booth's place fits the commonest vehicle that takes one.
  const pitch = classes.toSorted((a, b) => a.places - b.places || b.share - a.share)[0].length;
  const shownBooths = ({ booths }: GroupDescription) => Math.min(booths.length, MOST.booths);
  const head = pitch * Math.max(...groups.map(shownBooths));
  const stops = later.map((stop, j) => {
    const queue = valueAt(figures, `stops.${j + 1}.queue.waiting.p95`) ?? 0;
    const places = Math.min(stop.room ?? queue + 1, MOST.places);
    return {
      stop,
      queue: Math.min(queue, places),
      places,
      length: pitch * (places + (stop.signal ? 0.3 : shownBooths(stop))),
    };
  });
  const merge = later.length > 0 ? 4 : 0;
  const end = head + merge + stops.reduce((sum, { length }) => sum + length, 0) + 5;
  const back = Math.max(2 * pitch, Math.min(MOST.reach, Math.max(reach, storage ?? 0))) + 4;
  const scale = Math.min(LARGEST_SCALE, WIDTH / (back + end));
  const px = (length: number) => Number((length * scale).toFixed(1));
  const x = (at: number) => Number((WIDTH - px(end - at)).toFixed(1));
  const tall = Math.max(px(LANE), 22);

  const vehicle = (front: number, y: number, kind: number) => {
    const { length } = classes[kind];
    const height = Math.min(0.5 * tall, Math.max(5, px(BODY)));
    return html`<rect x="${x(front - 0.86 * length)}" y="${y + 0.62 * tall - height / 2}" width="${px(0.8 * length)}" height="${height}" rx="${height / 4}" fill="${COLORS[kind % COLORS.length]}"/>`;
  };
  /** Vehicles nose to tail, back from a point, until there are enough or the next would reach too far. */
  const row = (front: number, y: number, mix: Generator<number>, count: number, most: number) => {
    const drawn: Markup[] = [];
    for (let used = 0; drawn.length < count; ) {
      const kind = mix.next().value as number;
      if (used + classes[kind].length > most + 1e-6) break;
      drawn.push(vehicle(front - used, y, kind));
      used += classes[kind].length;
    }
    return drawn;
  };
  const booths = (from: number, y: number, group: GroupDescription, mix: Generator<number>) => {
    const count = shownBooths(group);
    const drawn: Content[] = [];
    for (let k = 0, free = 0; k < count; k++) {
      const front = from + pitch * (count - k);
      drawn.push(
        html`<rect x="${x(front - 0.62 * pitch)}" y="${y + 1}" width="${px(0.45 * pitch)}" height="${0.24 * tall}" rx="1.5" class="booth"/>`,
      );
      if (k < free) continue;
      const kind = mix.next().value as number;
      // One that would overhang the last booth would be drawn over the queue.
      if (classes[kind].length > pitch * (count - k) + 1e-6) continue;
      free = k + Math.max(classes[kind].places, Math.round(classes[kind].length / pitch));
      drawn.push(vehicle(front, y, kind));
    }
    return drawn;
  };
  const road = (from: number, to: number, y: number) =>
    html`<rect x="${Math.max(0, from)}" y="${y}" width="${to - Math.max(0, from)}" height="${tall - 2}" class="road"/>`;

  let y = 36;
  const [roads, lanes]: Content[][] = [[], []];
  for (const group of groups) {
    const { name, count, accepts } = group;
    const scope = lane.groups ? `groups.${lane.groups.indexOf(group)}.` : later.length > 0 ? "stops.0." : "";
    const queue = groups.length > 1 ? (valueAt(figures, `${scope}queue.waitingPerLane.p95`) ?? 0) : Infinity;
    const shown = Math.min(count, MOST.lanes);
    const label = `${counted(count, name ? `${name} lane` : "lane")} with ${counted(group.booths.length, "booth")}`;
    const cut = shown < count || shownBooths(group) < group.booths.length ? ", not all drawn" : "";
    lanes.push(
      html`<text x="${x(head)}" y="${y + 12}" text-anchor="end" class="name">${say(label)}${namesOf(group)}${accepts && `, for ${listed(accepts)}`}${cut}</text>`,
    );
    y += 18;
    const mix = mixOf(classes, accepts);
    for (let i = 0; i < shown; i++, y += tall) {
      roads.push(road(0, later.length > 0 ? x(head + merge) : WIDTH, y));
      lanes.push(
        html`<path d="M${x(0)},${y}v${tall - 2}" class="marking"/>`,
        booths(0, y, group, mix),
        row(0, y, mix, Math.min(queue, group.room ?? Infinity), Math.min(reach, MOST.reach)),
      );
    }
  }
  const middle = (54 + y - tall) / 2;
  if (later.length > 0)
    roads.push(
      html`<path d="M${x(head + merge / 2)},54V${y - 2}H${x(head + merge)}V54z" class="road"/>`,
      road(x(head + merge / 2), WIDTH, middle),
    );
  let from = head + merge;
  const mix = mixOf(classes);
  const onward = stops.map(({ stop, queue, places, length }, j) => {
    const [line, far] = [from + pitch * places, from + length];
    from = far;
    const label = stop.room === undefined ? stop.name : `${stop.name}, room for ${stop.room}`;
    return html`${row(line, middle, mix, queue, Math.max(pitch * places, 0))}<path d="M${x(line)},${middle}v${tall - 2}" class="${stop.signal ? "limit" : "marking"}"/>
${!stop.signal && booths(line, middle, stop, mix)}<text x="${x(far)}" y="${j % 2 ? middle + tall + 12 : middle - 6}" text-anchor="end" class="name">${label}</text>`;
  });

  const mark = (at: number, top: number, kind: string, label: string) => {
    const place = x(-Math.min(at, MOST.reach));
    const isLeft = place > 190;
    return html`<path d="M${place},${top}V${y}" class="${kind}"/><text x="${place + (isLeft ? -5 : 5)}" y="${top + 11}" text-anchor="${isLeft ? "end" : "start"}">${say(label)}${at > MOST.reach && ", beyond the drawing"}</text>`;
  };
  const bar = [5, 10, 20, 50, 100].find((length) => px(length) >= 50) ?? 200;
  let left = px(bar) + 60;
  const legend = lane.classes?.slice(0, COLORS.length).map(({ name }, kind) => {
    const at = left;
    left += 34 + 7 * name.length;
    return html`<rect x="${at}" y="${y + 21}" width="16" height="9" rx="2" fill="${COLORS[kind]}"/><text x="${at + 21}" y="${y + 30}">${name}</text>`;
  });
  return html`<figure class="site"><div class="table"><svg viewBox="0 0 ${WIDTH} ${y + 38}" role="img" aria-label="The site from above, to scale">
${roads}${lanes}${onward}
${reach > 0 && mark(reach, 0, "reach", `${title}: ${metres(reach)}`)}${storage !== undefined && mark(storage, 17, "limit", `storage: ${metres(storage)}`)}
<path d="M1,${y + 22}v6h${px(bar)}v-6" class="marking"/><text x="${px(bar) + 8}" y="${y + 30}">${bar} m</text>${legend}
<path d="M${WIDTH - 40},${y + 26}h36m-8,-6l8,6l-8,6" class="marking"/></svg></div>
<figcaption>From above, with lengths to scale. ${reach > 0 ? `The queue drawn is the one that is not exceeded ${when}` : `There is no queue ${when}`}${lane.classes || lane.length ? "" : `, at ${metres(USUAL_LENGTH)} a vehicle`}.${(groups.length > 1 || later.length > 0) && " The queues drawn need not come at the same moment."}</figcaption></figure>`;
}
