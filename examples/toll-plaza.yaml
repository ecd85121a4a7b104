# A toll plaza: one lane for tags, and staffed lanes with two booths in a row for everybody.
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
