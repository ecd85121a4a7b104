unit: s
arrivals: { type: schedule, periods: [{ duration: 900000, rate: 100 }] }
lanes: 2
booths: [{ type: exponential, mean: 10 }]
