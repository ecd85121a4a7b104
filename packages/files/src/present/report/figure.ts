import { type Chart, drawChart } from "@phasetype/tollbooth/plots";
import { wordedChart } from "../words.js";
import { type Content, html, type Markup } from "./html.js";

/** Two charts fit across the page and one across a phone, each with its text near full size. */
const WIDTH = 400;

/** Writes a chart with its title, and a sentence on what it shows. */
export type Figure = (chart: Chart, caption: Content) => Markup;

/** `say` puts a text into the site's own words. */
export function figuresIn(document: Document | undefined, say: (text: string) => string): Figure {
  return (chart, caption) => {
    const svg = drawChart(wordedChart(chart, say), { width: WIDTH, document });
    return html`<figure><h3>${chart.title}</h3>${markupOf(svg)}<figcaption>${caption}</figcaption></figure>`;
  };
}

/** Written out here, so that the one rule of `html` covers the names inside charts too. */
function markupOf(node: Node): Markup {
  if (node.nodeType === node.TEXT_NODE) return html`${node.textContent ?? ""}`;
  const { localName, attributes, childNodes } = node as Element;
  // Plot repeats a style sheet in every chart. The page has its own.
  if (localName === "style") return html``;
  const written = Array.from(attributes, ({ name, value }) => html` ${name}="${shorten(name, value)}"`);
  return html`<${localName}${written}>${Array.from(childNodes, markupOf)}</${localName}>`;
}

/** Coordinates need no more than a hundredth of a pixel. */
function shorten(name: string, value: string): string {
  return name === "aria-label" ? value : value.replace(/(\.\d\d)\d+/g, "$1");
}
