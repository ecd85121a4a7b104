# One lane of a toll plaza, with three booths in a row. The figures are illustrative.
unit: s
arrivals: { type: poisson, rate: 260/h }
moveUp: 3 # the time for the next vehicle to pull in
booths: # booth 1 first: the one nearest the exit
  - { name: staffed, type: lognormal, mean: 24, sd: 6.5 }
  - { name: coin machine, type: lognormal, mean: 20, sd: 11 }
  - { name: card reader, type: gamma, mean: 14, sd: 4 }
