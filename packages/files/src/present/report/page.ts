import { type Content, html, reworded } from "./html.js";
import { STYLE } from "./style.js";

/** What a report says. */
export interface Body {
  /** The line under the title. */
  subject: string;
  sections: readonly Content[];
  /** How the figures were found, around the name of the program. */
  method: [before: string, after: string];
}

/** Who a report is for and from. */
export interface Cover {
  title: string;
  project?: string;
  author?: string;
  date?: string;
}

/** The whole report. It holds no script, and no date unless one is given, so one model always gives the same file. */
export function page(
  { subject, sections, method }: Body,
  cover: Cover,
  program: string,
  say: (text: string) => string,
): string {
  const { title, project, author, date } = cover;
  const facts = Object.entries({ Project: project, Author: author, Date: date }).flatMap(([label, text]) =>
    text ? html`<div><dt>${label}</dt><dd>${text}</dd></div>` : [],
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${title}</h1>
<p>${say(subject)}</p>
${facts.length > 0 && html`<dl>${facts}</dl>`}
</header>
<main>
${reworded(html`${sections.map((section) => html`${section}\n`)}`, say)}</main>
<footer>${method[0]} by ${program} ${say(method[1])}. The model of a lane is that of
Q.-M. He and X. Chao, “A tollbooth tandem queue with heterogeneous servers”, European Journal of Operational
Research 236 (2014) 177–189.</footer>
</body>
</html>
`.source;
}
