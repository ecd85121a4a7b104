arrivals: { type: poisson, rate: 85/h }
lanes: 8
room: 0
moveUp: 6 s
booths: [{ type: erlang, phases: 9, mean: 243 s }]
