export const poissonLane = (rate, ...booths) => ({ arrivals: { type: "poisson", rate }, booths });

export const exponential = (rate, count = 1) => ({ type: "exponential", rate, count });

/** Example 9.1 of He & Chao (2014), which is Table 2. */
export const table2 = poissonLane(2, exponential(1));

/** E[max] of K exponential times of mean 1. */
export const harmonic = (count) => (count === 0 ? 0 : 1 / count + harmonic(count - 1));

/** An M/M/1 queue that serves 120 vehicles an hour. */
export const singleBooth = poissonLane("60/h", { type: "exponential", mean: "30 s" });
