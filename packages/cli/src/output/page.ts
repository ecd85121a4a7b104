import { toCsv } from "@phasetype/files";
import type { Page } from "@phasetype/files/tables";
import { printJson } from "./json.js";
import { printTable } from "./table.js";
import { print, printHeading, warn } from "./terminal.js";

/** The flags that choose how an answer is printed. */
export interface Format {
  json?: boolean;
  csv?: boolean;
}

/** Prints an answer: its data as JSON, or its page as text or as CSV. Beside CSV its caveats are warnings. */
export function show(data: object, page: () => Page, { json, csv }: Format): void {
  if (json) {
    printJson(data);
    return;
  }
  const { sections, caveats, csv: cells } = page();
  if (csv) {
    for (const caveat of caveats) warn(caveat);
    process.stdout.write(toCsv(cells()));
    return;
  }
  sections.forEach(({ heading, lines = [], head = [], rows }, i) => {
    if (heading) printHeading(heading);
    else if (i > 0) print();
    for (const line of lines) print(line);
    if (rows) printTable(head, rows);
  });
}
