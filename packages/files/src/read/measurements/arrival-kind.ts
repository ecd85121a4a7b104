import { DAY, Form } from "../cell/reading.js";
import { typical } from "../column/conventions.js";
import { areSerials, unixUnit } from "../column/instants.js";
import type { Rows } from "../column/rows.js";
import type { Selectors } from "../options.js";

/** Names of a column of gaps. */
export const GAP_NAME =
  /\b(gaps?|headways?|inter ?arriv|iat|interval|between|delta|since (the )?(last|prev))/;

/** Names for one of several streams that a counter records. */
export const CHANNEL = /^(channel|chan|ch|lane|direction|dir|(toll ?)?gate|kanal|canal|spur|voie|carril)$/;

const INSTANT_NAME = /\b(cumul|elapsed|time ?stamp|clock|time of day|arriv(al|ed) (time|at)|passing time)/;

/**
 * Whether values follow the order of their rows, upwards or downwards, as times do and gaps do not.
 * A few rows may be out of order: then either most steps still go one way, or all are short beside the
 * spread (von Neumann's ratio, 1 for independent values and at least 1/2 for the gaps of a two-phase MAP).
 */
export function followsRows(values: Float64Array): boolean {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  let [up, down, steps, spread] = [0, 0, 0, 0];
  for (let i = 1; i < values.length; i++) {
    const step = values[i] - values[i - 1];
    if (step > 0) up++;
    if (step < 0) down++;
    steps += step * step;
    spread += 2 * (values[i] - mean) ** 2;
  }
  const moves = up + down;
  if (moves < 10) return moves > 0 && (down === 0 || (up === 0 && moves > 4) || (down === 1 && up > 4));
  return Math.min(up, down) <= 0.15 * moves || (steps < 0.1 * spread && values.length > 20);
}

/** Whether a column holds gaps between arrivals, not their times: by its form, its name and its order. */
export function holdsGaps(rows: Rows, { by, spell }: Selectors): boolean {
  const [series] = rows.series;
  const { words, label } = rows.columns[0];
  if (2 * series.count(Form.date) > rows.count || unixUnit(series) || areSerials(series)) return false;
  if (GAP_NAME.test(words)) return true;
  const { values } = series;
  const isClock = series.seen & (Form.pair | Form.clock);

  const pairsAsHours = values.map((value, row) => (series.forms[row] & Form.pair ? 60 * value : value));
  // Each group may start its own clock.
  if (
    followsRows(values) ||
    (by !== undefined && followsRows(values.filter((_, row) => rows.groups[row] === rows.groups[0])))
  )
    return false;
  if (
    isClock &&
    !(series.seen & Form.stopwatch) &&
    pairsAsHours.some((value) => value > 5 * 3600 && value <= DAY)
  ) {
    if (!(series.seen & Form.pair) || typical(values) > 300) return false;
  }
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const scv = values.reduce((sum, value) => sum + (value / mean - 1) ** 2, 0) / values.length;
  // Shuffled times are spread evenly, with an SCV of 1/3 or less, and seldom repeat.
  const mayBeShuffled = scv < 0.5 && mean > 2 * values.length;
  if (mayBeShuffled && INSTANT_NAME.test(words)) {
    rows.remarks.warn(
      `The values in ${label} are in no order, but by its name they are taken for times. If they are gaps, give ${spell("as", "gaps")}.`,
    );
    return false;
  }
  if (mayBeShuffled || INSTANT_NAME.test(words)) {
    rows.remarks.warn(
      `The values in ${label} are in no order, so they are taken for gaps. If they are times, give ${spell("as", "cumulative")}.`,
    );
  }
  return true;
}
