// Chains as rules. The first five are those of oracle/moves.py.

export const vacations = (arrival = 0.6) => ({
  start: { level: 0, away: true },
  moves: ({ level, away }) => [
    { rate: arrival, to: { level: level + 1 }, name: "arrival" },
    away && level > 0 && { rate: 0.25, to: { away: false } },
    !away && { rate: 1, to: { level: level - 1, away: level === 1 } },
  ],
  repeatsFrom: 2,
});

export const disasters = () => ({
  start: { level: 0, up: true },
  moves: ({ level, up }) => [
    { rate: 1.2, to: { level: level + 1 } },
    { rate: up ? 0.1 : 0.5, to: { up: !up } },
    up && level > 0 && { rate: 1, to: { level: level - 1 } },
    level > 0 && { rate: 0.3, to: { level: 0, up: true } },
  ],
  repeatsFrom: 1,
});

export const batches = () => ({
  start: { level: 0 },
  moves: ({ level }) => [
    { rate: 0.5, to: { level: level + 1 } },
    { rate: 0.15, to: { level: level + 3 } },
    level > 0 && { rate: 1, to: { level: Math.max(0, level - 2) } },
  ],
  repeatsFrom: 2,
});

export const retrial = () => ({
  start: { level: 0, busy: false },
  moves: ({ level, busy }) => [
    { rate: 0.5, to: busy ? { level: level + 1 } : { busy: true } },
    busy ? { rate: 1, to: { busy: false } } : { rate: 0.4 * level, to: { level: level - 1, busy: true } },
  ],
});

/** The level counts those waiting, and `busy` has a flag for each booth that has been entered. */
export const lane = (arrival = 0.8, rates = [0.9, 0.6, 0.75]) => ({
  start: { level: 0, busy: [] },
  moves: ({ level, busy }) => [
    { rate: arrival, to: busy.length === rates.length ? { level: level + 1 } : { busy: [...busy, true] } },
    ...busy.map((isBusy, k) => {
      const [rest, enter] = [busy.with(k, false), Math.min(level, rates.length)];
      const to = rest.includes(true)
        ? { busy: rest }
        : { level: level - enter, busy: Array(enter).fill(true) };
      return isBusy && { rate: rates[k], to };
    }),
  ],
  repeatsFrom: rates.length,
});

/** Arrivals from 0.5 to 1.5 times their mean rate, by a ring of `regimes`, and a service of mean 1 in `stages`. */
export const modulated = (regimes, stages, load) => ({
  start: { level: 0, regime: 0, stage: 0 },
  moves: ({ level, regime, stage }) => [
    { rate: load * (0.5 + regime / (regimes - 1)), to: { level: level + 1 } },
    { rate: 1, to: { regime: (regime + 1) % regimes } },
    level > 0 && {
      rate: stages,
      to: stage + 1 < stages ? { stage: stage + 1 } : { level: level - 1, stage: 0 },
    },
  ],
  repeatsFrom: 1,
});
