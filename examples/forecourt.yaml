# A fuel station: four lanes of two pumps, each with room for one car to wait. The figures are illustrative.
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
