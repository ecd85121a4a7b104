import type { Source } from "../bytes/source.js";
import { tidy } from "../cell/reading.js";
import type { Selectors } from "../options.js";
import { openSheets } from "../table/open.js";
import { Table } from "../table/table.js";

/** The top of a text file or of a sheet, to choose from. */
export interface SheetPreview {
  /** Undefined for a text file. */
  name?: string;
  isHidden: boolean;
  columns: {
    /** As the header has it; may be empty. */
    name: string;
    /** What an option may call it. */
    key: string;
    /** Its different values in the first 300 rows, where they are at most 12: channels, lanes or ways to pay. */
    values?: string[];
  }[];
  /** The first ten below the header. */
  rows: { line: number; cells: string[] }[];
}

export async function previewOf(source: Source, selectors: Selectors): Promise<SheetPreview[]> {
  return (await openSheets(source, selectors)).map((sheet) => {
    const table = new Table(sheet, source.name, selectors);
    const rows: SheetPreview["rows"] = [];
    sheet.scan(
      (cells, line) =>
        line <= table.layout.lastHeaderLine ||
        rows.push({ line, cells: table.columns.map(({ index }) => tidy(cells[index])) }) < 10,
    );
    const columns = table.columns.map((column) => {
      const values = [...new Set(column.cells.map(tidy))];
      return {
        name: column.name,
        key: table.keyOf(column),
        values: values.length <= 12 ? values : undefined,
      };
    });
    return { name: sheet.name, isHidden: sheet.isHidden === true, columns, rows };
  });
}
