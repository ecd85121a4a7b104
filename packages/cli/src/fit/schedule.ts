import { type Demand, scheduleOf, toYamlLine } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import type { ScheduleModel } from "@phasetype/tollbooth";
import { print } from "../output/index.js";

/** A longer schedule is better left in its file. */
const MOST_SHOWN = 100;

/** The schedule of some demand, or none where its periods do not make a day. */
export async function scheduleFrom(
  read: () => Promise<Pick<Demand, "periods" | "observed">>,
): Promise<{ schedule?: ScheduleModel }> {
  try {
    return { schedule: scheduleOf(await read()).arrivals };
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

export function printSchedule({ start, observed, periods }: ScheduleModel & { observed?: number }): void {
  print('\nThe rate drifts, so a schedule fits better than any of these. "tollbooth day" simulates it.');
  if (periods.length > MOST_SHOWN) {
    print(
      `It has ${periods.length} periods, which --json lists as "schedule". Or give this file to: tollbooth day MODEL --demand FILE`,
    );
    return;
  }
  print("arrivals:\n  type: schedule");
  if (start) print(`  start: "${start}"`);
  if (observed) print(`  observed: ${observed}`);
  print("  periods:");
  for (const period of periods) print(`    - ${toYamlLine(period)}`);
}
