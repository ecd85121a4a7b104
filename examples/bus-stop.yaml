# A bus stop with three berths in a row, just before a signal. No bus can pull out past another.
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
