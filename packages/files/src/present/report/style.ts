import { Markup } from "./html.js";

/** The report's style sheet: system fonts, dark where the screen is, and always light on paper. */
export const STYLE = new Markup(`
:root { color-scheme: light; --page: #fff; --ink: #1d2430; --quiet: #59626f; --rule: #d9dde3; --panel: #f3f5f8; --accent: #2563b8; }
@media screen and (prefers-color-scheme: dark) {
  :root { color-scheme: dark; --page: #16181d; --ink: #e4e7ec; --quiet: #a3abb7; --rule: #363b45; --panel: #23272f; --accent: #8ab8f5; }
}
* { box-sizing: border-box; }
html { background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif; }
body { max-width: 880px; margin: 0 auto; padding: 2.6rem 1.4rem; overflow-wrap: break-word; }
header { padding-bottom: 1rem; border-bottom: 3px solid var(--accent); }
h1 { margin: 0; font-size: 2rem; line-height: 1.2; letter-spacing: -0.01em; }
header p { margin: 0.3rem 0 0; color: var(--quiet); font-size: 1.05rem; }
h2 { margin: 2.2rem 0 0.7rem; color: var(--accent); font-size: 1.25rem; break-after: avoid; }
h3 { margin: 0 0 0.3rem; break-after: avoid; font-size: 0.95rem; }
p { margin: 0 0 0.7rem; }
figure { margin: 0; }
svg { display: block; width: 100%; height: auto; font-family: inherit; }
svg text { white-space: pre; }
figcaption, .note, footer { margin-top: 0.4rem; color: var(--quiet); font-size: 0.85rem; }
footer { margin-top: 2rem; padding-top: 0.7rem; border-top: 1px solid var(--rule); }

header dl { display: flex; flex-wrap: wrap; gap: 0.2rem 2.4rem; margin: 0.8rem 0 0; }
header dt { color: var(--quiet); font-size: 0.8rem; }
header dd { margin: 0; }
.verdict { margin-top: 1.2rem; padding: 0.9rem 1.1rem 0.3rem; border-left: 5px solid var(--accent); background: var(--panel); }
.verdict.bad { --accent: #d6453d; }
.verdict h2 { margin: 0 0 0.3rem; }
.lead { font-size: 1.15rem; font-weight: 600; line-height: 1.4; }
.after { margin-top: 0.7rem; }
h2 + .after { margin-top: 0; }
.alternatives td.figure, .prose { white-space: normal; }
.listing figure + figure { margin-top: 1rem; }
.tiles { display: grid; grid-template-columns: repeat(4, 1fr); gap: 0.7rem; margin: 1.4rem 0 1.8rem; }
.tiles div { display: grid; grid-row: span 3; grid-template-rows: subgrid; gap: 0; padding: 0.7rem 0.9rem; border-radius: 8px; background: var(--panel); color: var(--quiet); font-size: 0.85rem; }
.tiles dd { margin: 0; }
.tiles .value { color: var(--ink); font-size: 1.8rem; font-weight: 650; line-height: 1.3; }
.findings { margin: 0; padding-left: 1.1rem; }
.findings li { margin-bottom: 0.4rem; }
.charts { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1.6rem 2.2rem; margin-top: 1.4rem; }
h2 + .charts { margin-top: 0; }

.table { overflow-x: auto; }
.table + .table { margin-top: 0.8rem; }
table { width: 100%; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0 0.3rem 0.8rem; border-bottom: 1px solid var(--rule); font-weight: 400; vertical-align: baseline; }
th:first-child { padding-left: 0; }
tbody th { min-width: 6.5em; overflow-wrap: anywhere; }
thead th { border-color: var(--quiet); color: var(--quiet); font-size: 0.85rem; vertical-align: bottom; }
.words { text-align: left; }
.figure { text-align: right; }
td.figure { white-space: nowrap; }
pre, code { font: 0.85rem/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; padding: 0.8rem 1rem; border-radius: 8px; background: var(--panel); white-space: pre-wrap; overflow-wrap: anywhere; }

.site { margin-bottom: 1rem; }
.site svg { min-width: 600px; fill: currentColor; font-size: 12.5px; }
.name { font-weight: 600; }
.road { fill: var(--rule); }
.marking, .reach, .limit { fill: none; stroke: var(--quiet); stroke-width: 1.5; }
.reach { stroke: var(--ink); stroke-dasharray: 4 3; }
.limit { stroke: #d6453d; stroke-width: 2; }
.booth { fill: var(--ink); }

@media screen and (max-width: 640px) {
  body { padding: 1.4rem 1rem; }
  h1 { font-size: 1.6rem; }
  table { font-size: 0.82rem; }
  th, td { padding-left: 0.5rem; }
  .tiles { grid-template-columns: repeat(2, 1fr); }
  /* The chart below the table has the same figures. */
  .booths tr > :nth-child(n + 6) { display: none; }
  .charts { grid-template-columns: minmax(0, 440px); }
}

@page { margin: 14mm 18mm 16mm; @bottom-right { content: counter(page) " / " counter(pages); color: #59626f; font: 8pt system-ui, sans-serif; } }
@media print {
  html { font-size: 9pt; print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  h2 { margin-top: 1.4rem; }
  .tiles { margin: 1rem 0 1.2rem; }
  .charts { margin-top: 1rem; }
  .charts svg { max-width: 76mm; }
  th, td { padding-block: 0.2rem; }
  section, figure, tr, .charts, footer { break-inside: avoid; }
  .long, .long > .charts, .listing, .listing figure { break-inside: auto; }
  .long > .table { break-inside: avoid; }
  .periods > .table { break-inside: auto; }
  .overleaf { break-before: page; }
  .table { overflow: visible; }
}
`);
