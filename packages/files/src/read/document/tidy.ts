import { NAMING } from "./names.js";

const FENCE = /^```\w*[ \t]*$/gm;

const PIECES = new RegExp(
  [
    // Quoted text, and a name without quotes, stay as they are.
    /"[^"\n]*"|'[^'\n]*'/.source,
    `\\b(?:${NAMING}): +${/[^\s"'“„{[/#](?:[^\n,}]|,(?! *(?:\/\/|[\w"“]+”?:|$)))*/.source}`,
    // Text in curly quotes.
    /(?<=(?:^|[:,[{-]) {0,80})[“„]([^“”„"\\\n]*)[”“](?= *(?:[:,\]}#]|$))/.source,
    // A comment, unless it is a path: `//server/…`.
    /(?<=^|[\s,])(\/\/(?![\w.-]+\/).*)/.source,
  ].join("|"),
  "gim",
);

/**
 * Undoes what copying from a web page or a word processor does to YAML and JSON: no-break spaces, curly
 * quotes and Markdown fences. It also drops `//` comments, or makes them YAML's. Every line keeps its number.
 */
export function tidy(text: string, keepComments = false): string {
  if (!/[\u00a0\u2007\u202f“„`]|\/\//.test(text)) return text;
  return text
    .replace(/[\u00a0\u2007\u202f]/g, " ")
    .replace(FENCE, "")
    .replace(PIECES, (piece, curly, comment, at, whole) => {
      if (comment) return keepComments ? `${whole[at - 1] === "," ? " " : ""}#${comment.slice(2)}` : "";
      return curly === undefined ? piece : `"${curly}"`;
    });
}
