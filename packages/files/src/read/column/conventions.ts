import { DAY, Form, shown } from "../cell/reading.js";
import { givenUnit, SECONDS, statedUnit, type TimeUnit, unitOfName } from "../cell/units.js";
import { OptionError, type Selectors } from "../options.js";
import { ONE_COLUMN } from "../table/delimiter.js";
import type { Rows, Series } from "./rows.js";

/** The first cell of a form, with its line: `"1,250" on line 4`. */
export function instance(rows: Rows, series: Series, form: number): string {
  const { row, cell } = series.example(form);
  return `${shown(cell)} on ${rows.place(row)}`;
}

export const seenIn = (all: readonly Series[]) => all.reduce((seen, series) => seen | series.seen, 0);

/**
 * Settles whether `1,250` and `1.250` are decimals or thousands: by `decimal`, else by the other
 * numbers. Among whole numbers in the hundreds they are thousands if they count, and otherwise in doubt.
 */
export function settleNumbers(
  rows: Rows,
  all: readonly Series[],
  { decimal, spell }: Selectors,
  areCounts = false,
): void {
  const seen = seenIn(all);
  const { sheet, layout } = rows;
  if (sheet.delimiter === ONE_COLUMN && layout.names.length === 0 && seen & Form.decimalComma && !decimal) {
    rows.remarks.notes.add(
      `${instance(rows, all[0], Form.decimalComma)} is read as one number; for two columns give ${spell("delimiter", "comma")}.`,
    );
  }
  for (const [form, mark, own, other] of [
    [Form.commaOrThousands, "comma", Form.decimalComma, Form.decimalPoint],
    [Form.pointOrThousands, "point", Form.decimalPoint, Form.decimalComma],
  ] as const) {
    const series = all.find((one) => one.seen & form);
    if (!series) continue;
    const hasHundreds = series.values.some(
      (value, row) => series.forms[row] === Form.plain && value >= 100 && value < 1000,
    );
    // A workbook's own numbers carry no mark, and a point is a decimal unless something speaks against it.
    const isUsual = mark === "point" || sheet.delimiter === ";";
    let areThousands: boolean;
    if (decimal) areThousands = decimal !== mark;
    else if (Boolean(seen & own) !== Boolean(seen & other)) areThousands = Boolean(seen & other);
    else if (areCounts && !(seen & own) && (hasHundreds || !isUsual)) areThousands = true;
    else if (isUsual && !hasHundreds && !areCounts) areThousands = false;
    else {
      throw new OptionError(
        `In ${rows.file}, the ${mark} in ${instance(rows, series, form)} may mark decimals or thousands. ` +
          `Name the decimal mark with ${spell("decimal", "point")} or ${spell("decimal", "comma")}.`,
        { option: "decimal" },
      );
    }
    if (areThousands) series.change(form, (value) => Number((value * 1000).toPrecision(15)));
    if (areThousands && !decimal) {
      rows.remarks.warn(
        `The ${mark} in ${instance(rows, series, form)} is taken to mark thousands. If it marks decimals, give ${spell("decimal", mark)}.`,
      );
    }
  }
}

export const dayOf = (seconds: number): number => Math.floor(seconds / DAY);

/** The unit of plain numbers: from the option, the column's name or a title. Undefined where none says. */
export function unitOf(
  { layout, columns, sheet }: Rows,
  index: number,
  selectors: Selectors,
): TimeUnit | undefined {
  const titles = [...layout.titles.map(({ cells }) => cells.join(" ")), ...(sheet.comments ?? [])].map(
    statedUnit,
  );
  const named = [columns[index], ...columns].map(({ name }) => unitOfName(name)).find(Boolean);
  return givenUnit(selectors) ?? named ?? titles.find(Boolean);
}

/** Turns plain numbers into seconds. `fallback` is their unit where nothing names one. */
export function applyUnits(rows: Rows, index: number, selectors: Selectors, fallback: TimeUnit): void {
  const series = rows.series[index];
  if (!(series.seen & Form.plain)) return;
  const unit = unitOf(rows, index, selectors);
  rows.remarks.notes.add(
    unit
      ? `Plain numbers are read as ${unit.name}.`
      : `Plain numbers are taken for ${fallback.name}; ${selectors.spell("unit")} names another unit.`,
  );
  if (!unit && series.seen & (Form.unit | Form.pair | Form.clock)) {
    const other = instance(rows, series, Form.unit | Form.pair | Form.clock);
    rows.remarks.warn(
      `${instance(rows, series, Form.plain)} has no unit, unlike ${other}. It is taken for ${fallback.name}; ${selectors.spell("unit")} names another unit.`,
    );
  }
  rows.isUnitless = fallback === SECONDS && !unit && series.count(Form.plain) === rows.count;
  const { seconds } = unit ?? fallback;
  if (seconds !== 1) series.change(Form.plain, (value) => value * seconds);
}

/** What `clock` or the column's name says of `1:30`: true for hours and minutes, false for minutes and seconds. */
export function statedHours(rows: Rows, index: number, { clock }: Selectors): boolean | undefined {
  const { name } = rows.columns[index];
  if (clock) return clock === "h:mm";
  if (/h[:.]mm(?![:.]s)/i.test(name)) return true;
  return /(?<![h:.]m?)m[:.]ss|min[:.]s/i.test(name) ? false : undefined;
}

/** Rounds off the noise that large numbers and changes of unit leave. */
export const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

/** The median of the first thousand values that pass a test; NaN where none does. */
export function typical(
  values: Float64Array,
  test: (value: number) => boolean = (value) => value > 0,
): number {
  const first = values.subarray(0, 1000).filter(test).sort();
  return first[first.length >> 1] ?? Number.NaN;
}
