import { formatCell, printable } from "../../format.js";
import type { Section } from "../page.js";

/** Markup that is known to be safe. Only `html` and code that writes no text of the user's make it. */
export class Markup {
  constructor(readonly source: string) {}
}

/** What may stand in a template. `false` and `undefined` leave nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(render).join("");
  return printable(String(content)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template in which every value is text unless it is `Markup`, so a name cannot become a tag or an attribute. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + render(values[i])).join(""));
}

/** A table whose first column names the rows. The `words` columns after it are text, and the rest figures. */
export function table(head: readonly Content[], rows: readonly (readonly Content[])[], words = 0): Markup {
  const align = (column: number) => (column <= words ? "words" : "figure");
  const line = ([name, ...cells]: readonly Content[]) =>
    html`<tr><th scope="row" class="words">${name}</th>${cells.map((cell, i) => html`<td class="${align(i + 1)}">${cell}</td>`)}</tr>\n`;
  return html`<div class="table"><table>
<thead><tr>${head.map((title, i) => html`<th scope="col" class="${align(i)}">${title}</th>`)}</tr></thead>
<tbody>${rows.map(line)}</tbody>
</table></div>`;
}

/** The headline figures: each has a label, a value and a note. */
export function tilesOf(tiles: readonly (readonly string[])[]): Markup {
  return html`<dl class="tiles">${tiles.map(([label, value, note]) => html`<div><dt>${label}</dt><dd class="value">${value}</dd><dd>${note}</dd></div>`)}</dl>`;
}

/** The table of a section. The `words` columns after the first are text. */
export const tableOf = ({ head = [], rows = [] }: Section, words = 0): Markup =>
  table(
    head,
    rows.map((row) => row.map(formatCell)),
    words,
  );

/** Text of the user's, which keeps its own words and its own direction. */
export const own = (text: string): Markup => html`<bdi>${text}</bdi>`;

/** A section's table, with its heading in the corner. */
export const titledTable = (section: Section, words = 0): Markup =>
  tableOf({ ...section, head: (section.head ?? ["", ""]).with(0, section.heading ?? "") }, words);

/** Markup with its running text reworded. Drawings, listings and the user's own text stay as they are. */
export function reworded({ source }: Markup, say: (text: string) => string): Markup {
  return new Markup(
    source.replace(/<(svg|pre|code|bdi)\b.*?<\/\1>|<[^>]*>|&#?\w+;|([^<&]+)/gs, (all, _, text?: string) =>
      text === undefined ? all : render(say(text)),
    ),
  );
}
