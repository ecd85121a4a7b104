# A drive-through: two order points side by side, then a window to pay at, then one to pick up at.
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
