// The models that `init` writes. Those of the sites are also in examples/.

export const LANE = `# One lane with booths in a row. A vehicle cannot pass the one in front of it.
# Solve it with: tollbooth solve FILE

# What plain numbers mean, and the unit of results: s, min or h.
# Any value may carry its own unit instead, as in "0.4 min" or "240/h".
unit: s

# Vehicles arrive at random, at a steady rate. For bursts there are mmpp, map and renewal.
# "tollbooth fit arrivals LOG" prints this line from measured arrivals.
arrivals: { type: poisson, rate: 240/h }
# For demand that changes through the day, use a schedule and "tollbooth day":
# arrivals: { type: schedule, start: "07:00", periods: [{ duration: 1 h, rate: 150/h }, { duration: 1 h, rate: 280/h }] }

# From one vehicle starting to move until the next can be in its place: about 2.2 s for cars, 3.5 s for buses.
# Leave it out only if the service times include it, or the capacity will be optimistic.
moveUp: 3

# Places to wait; a vehicle that finds none drives on. Without it, the queue has no end.
# room: 8

# Like lanes side by side. A driver joins the shortest, or with "choice: random" any.
# lanes: 2

# Booth 1 comes first: the one furthest downstream, where a lone vehicle stops.
# Any booth may have a name, a count (copies in a row) and a shift (a constant added to its time).
booths:
  - { name: cash, type: lognormal, mean: 24, sd: 6.5, count: 2 }
  - { name: card, type: erlang, phases: 4, mean: 15 }

  # Other laws of the service time. "tollbooth fit service FILE" finds the one that fits.
  # - { type: exponential, mean: 20 }
  # - { type: gamma, mean: 20, sd: 8 }
  # - { type: weibull, shape: 2, scale: 22 }
  # - { type: uniform, min: 10, max: 30 }
  # - { type: deterministic, value: 20 }
  # - { type: hyperexponential, probabilities: [0.8, 0.2], rates: [6/min, 1/min] }
  # - { type: hypererlang, probabilities: [0.6, 0.4], phases: [12, 8], means: [5, 24] }
  # - { type: ph, alpha: [1, 0], T: [[-0.2, 0.1], [0, -0.05]] }
  # - { type: empirical, values: [18, 21.5, 22, 27, 35] }
  # - { type: empirical, file: times.csv, column: duration }
`;

export const SITES = {
  "toll-plaza": `# A toll plaza: one lane for tags, and staffed lanes with two booths in a row for everybody.
# moveUp and behind are those of cars in the traffic simulator SUMO. The other figures are illustrative.
name: Toll plaza
arrivals: { type: poisson, rate: 1350/h }
moveUp: 2.2 s # from one vehicle starting to move until the next can be in its place
behind: 2 s # added to the service at every booth but the first
storage: 30 m # a longer queue spills back onto the road
classes:
  - { name: tag, share: 55% }
  - { name: cash, share: 35% }
  - { name: truck, share: 10%, length: 19 m, places: 2, moveUp: 5 s }
lanes:
  - name: express
    accepts: [tag]
    booths: [{ type: gamma, mean: 2.5 s, sd: 0.5 s, cost: 4/h }]
  - name: staffed
    count: 4
    booths:
      - type: gamma # for the classes that byClass does not name
        mean: 18 s
        sd: 6 s
        count: 2
        byClass:
          tag: { type: gamma, mean: 2.5 s, sd: 0.5 s }
          truck: { type: gamma, mean: 34 s, sd: 12 s }
# Of an open booth, an open lane, and a vehicle's time on the site.
costs: { booth: 25/h, lane: 10/h, time: 18/h, currency: EUR }
`,
  "drive-through": `# A drive-through: two order points side by side, then a window to pay at, then one to pick up at.
# moveUp is that of cars in the traffic simulator SUMO. The other figures are illustrative.
name: Drive-through
words: { booth: window, vehicle: car }
arrivals: { type: poisson, rate: 72/h }
moveUp: 2.2 s # from one car starting to move until the next can be in its place
storage: 45 m # before the order points; a longer queue spills back onto the street
lanes: 2
booths:
  - { name: order, type: lognormal, mean: 55 s, sd: 22 s }
# Every car visits these in turn. room is the cars that fit before each.
then:
  - { name: pay, room: 3, booths: [{ type: gamma, mean: 25 s, sd: 10 s }] }
  - { name: pick-up, room: 2, booths: [{ type: gamma, mean: 38 s, sd: 20 s }] }
`,
  "bus-stop": `# A bus stop with three berths in a row, just before a signal. No bus can pull out past another.
# moveUp, behind and shift are those of buses in the traffic simulator SUMO. The other figures are illustrative.
name: Bus stop
words: { booth: berth, vehicle: bus }
arrivals: { type: poisson, rate: 75/h }
moveUp: 3.5 s # from one bus starting to move until the next can be in its place
behind: 1.7 s # added to the dwell at every berth but the first
classes:
  - { name: standard, share: 70%, length: 14.5 m }
  - { name: articulated, share: 30%, length: 20.5 m, places: 2, moveUp: 4.5 s }
booths:
  # The dwell with the doors open, and a shift for braking and pulling away.
  - { type: gamma, mean: 25 s, sd: 15 s, shift: 2.7 s, count: 3 }
then:
  # One bus fits between the berths and the stop line. green is green and amber, less about 4 s.
  - { name: signal, room: 1, signal: { cycle: 90 s, green: 42 s } }
`,
  forecourt: `# A fuel station: four lanes of two pumps, each with room for one car to wait. The figures are illustrative.
name: Forecourt
words: { booth: pump, vehicle: car }
arrivals: { type: poisson, rate: 95/h }
moveUp: 6 s # from one car starting to move until the next can be in its place
lanes: 4
room: 1 # in each lane; a driver who finds no place drives on
passing: 50% # the drivers who can drive round an occupied pump
booths:
  - { type: lognormal, mean: 243 s, sd: 80 s, count: 2 }
# Of a pump, a lane, a car's time on the site, and a sale lost.
costs: { booth: 3/h, lane: 2/h, time: 5/h, lost: 6, currency: EUR }
`,
};
