// What a move-up time and limited room cost.
import { atLoad, cold, earlier, lognormal, means, report, solve, unlike } from "../lanes.mjs";
import { duration, figure, inTurns, ratio, seconds, table } from "../measure.mjs";

const meansOf = (model, run = solve) => seconds(() => means(run(model)));

table(
  "Unlike lognormal booths with a move-up time, at load 0.8",
  [3, 10].map((count) => {
    const model = unlike(count);
    return {
      Booths: count,
      Means: duration(meansOf(model)),
      "Full result": duration(seconds(() => report(solve(model)))),
    };
  }),
);

table(
  "Means of lognormal booths, with a move-up time of 3 (target 5× at 10 booths, 10× at 50)",
  [
    [2, 0.8],
    [10, 0.8],
    [10, 0.999],
    [50, 0.8],
  ].map(([count, load]) => {
    const [ideal, real] = [0, 3].map((moveUp) =>
      atLoad(load, { booths: [lognormal(count)], ...(moveUp && { moveUp }) }),
    );
    const { ours, theirs } = inTurns(
      () => meansOf(real),
      () => ({ seconds: meansOf(ideal) }),
    );
    return {
      Booths: count,
      Load: load,
      Ideal: duration(theirs.seconds),
      "With moveUp": duration(ours),
      Cost: ratio(ours, theirs.seconds),
      "Ideal, other checkout": earlier ? duration(meansOf(ideal, earlier.solve)) : "",
    };
  }),
);

const full = atLoad(1, { booths: [lognormal(3)], moveUp: 3, room: 1 });
table(
  "Room, for 3 lognormal booths with a move-up time at load 1",
  [10, 100, 1000, 10_000].map((room) => ({
    Room: figure(room),
    Means: duration(meansOf({ ...full, room })),
    "Full result": duration(seconds(() => report(solve({ ...full, room })))),
    "Peak memory": `${figure(cold({ ...full, room }, "auto", report).megabytes)} MB`,
  })),
);
