import type { Random } from "@phasetype/map-ph";

/**
 * A stream of numbers uniform on [0, 1), seeded from `seeds`: xoroshiro128+ on the top 53 bits of its words
 * (Blackman & Vigna 2021). It is written out here because drawing is a large part of a run: pure-rand, behind
 * `seededRandom`, gives 32 bits a step, so it takes two steps for one number, and its numbers are others.
 */
export function uniformStream(seeds: Random): Random {
  return streamOn(Int32Array.from([0, 0, 0, 1], (bit) => (seeds() * 2 ** 32) | bit));
}

/** The stream that keeps in `state` the high and low halves of its two words, which must not all be 0. */
export function streamOn(state: Int32Array): Random {
  return () => {
    const high0 = state[0];
    const low0 = state[1];
    const high1 = state[2];
    const low1 = state[3];
    const high = high0 ^ high1;
    const low = low0 ^ low1;
    state[0] = ((high0 << 24) | (low0 >>> 8)) ^ high ^ ((high << 16) | (low >>> 16));
    state[1] = ((low0 << 24) | (high0 >>> 8)) ^ low ^ (low << 16);
    state[2] = (low << 5) | (high >>> 27);
    state[3] = (high << 5) | (low >>> 27);
    const carried = (low0 >>> 11) + (low1 >>> 11);
    return (((high0 + high1 + (carried >> 21)) >>> 0) + (carried & 0x1fffff) * 2 ** -21) * 2 ** -32;
  };
}
