import type { ModelDescription } from "@phasetype/tollbooth";
import type { Chart } from "@phasetype/tollbooth/plots";
import type { Page } from "./page.js";

const plural = (word: string) =>
  /(s|x|ch|sh)$/.test(word) ? `${word}es` : word.replace(/([^aeiou])y$/, "$1ie").concat("s");

const NUMBER = /\d[\d,]*(?:\.\d+)?(?:e[+-]\d+)?/.source;
const LENGTH = new RegExp(`(?:${NUMBER} to [-+]?)?${NUMBER}\\sm\\b(?: ± ${NUMBER}| to no end)?`, "g");

/** Each length, range of lengths and length with its noise, in feet to three digits. */
const inFeet = (text: string) =>
  text.replace(LENGTH, (length) =>
    length
      .replace(new RegExp(NUMBER, "g"), (metres) =>
        String(Number((Number(metres.replaceAll(",", "")) / 0.3048).toPrecision(3))),
      )
      .replace(/m\b/, "ft"),
  );

/** What puts a text into a site's own words, such as pumps, cars and feet. It leaves paths and flags alone. */
export function wordsOf({ words = {}, later, groups, usesFeet }: ModelDescription): (text: string) => string {
  const named = (text: string) =>
    (later || groups ? text.replace(/\b([Tt]ime |is |^)in the lane\b/g, "$1on the site") : text).replace(
      /(?<![\w.-])(an? )?(booth|lane|vehicle)(s?)(?!\w|\.\w)/gi,
      (all, article: string | undefined, noun: string, many: string) => {
        const word = String(words[noun.toLowerCase() as keyof typeof words] ?? "").trim();
        if (!word) return all;
        const own = many ? plural(word) : word;
        const lead = article ? article[0] + (/^[aeiou]/i.test(own) ? "n " : " ") : "";
        return lead + (/[A-Z]/.test(noun[0]) ? own[0].toUpperCase() + own.slice(1) : own);
      },
    );
  return usesFeet ? (text) => inFeet(named(text)) : named;
}

/** A chart in the words that `say` gives. */
export function wordedChart(chart: Chart, say: (text: string) => string): Chart {
  const labelled = <Part extends { label: string }>(part: Part) => ({ ...part, label: say(part.label) });
  const { title, x, y, series, rows, levels } = chart;
  return {
    ...chart,
    title: say(title),
    x: labelled(x),
    y: labelled(y),
    series: series.map((line) => ({ ...line, name: say(line.name) })),
    rows: rows?.map(say),
    levels: levels?.map(labelled),
  };
}

/** A page in a site's own words. Its CSV stays as it is. */
export function worded(page: Page, lane: ModelDescription): Page {
  const say = wordsOf(lane);
  const sections = page.sections.map(({ heading, lines, head, rows }) => ({
    heading: heading && say(heading),
    lines: lines?.map(say),
    head: head?.map(say),
    rows: rows?.map((row) => row.map((cell) => (typeof cell === "string" ? say(cell) : cell))),
  }));
  return { ...page, sections };
}
