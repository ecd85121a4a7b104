import { checkOptions as check } from "@phasetype/linalg";

/** What any function may be given, though a quick one has nothing to report or to stop. */
export const SHARED = ["onProgress", "signal"];

/** The options of this package's functions. One that reaches the wrong function is no misspelling, so it is never an error. */
const KNOWN =
  `method pmf at breaks model vehicles seed warmUp arrivalTimes includeLost requireSteady days targets periods
  maxBooths maxLanes maxRoom room vary rates booths lanes measures minimize top exhaustiveLimit workers curve times
  brief draws ranges confidence block growth classes replays of queues show width height document`.split(
    /\s+/,
  );

/** Warns of a key that is none of `names`. A misspelling of them is an error, unless `strict` is off. */
export function checkOptions<Options>(
  options: Options | undefined,
  names: readonly (keyof Options & string)[],
  { strict = true } = {},
): void {
  check(options, names, { shared: [...SHARED, ...KNOWN], strict });
  for (const [key, value] of Object.entries(options ?? {}))
    if (KNOWN.includes(key) && value !== undefined) check({ [key]: value } as Options, names);
}
