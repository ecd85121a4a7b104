#!/usr/bin/env python3
"""Times the method of moves.py on `modulated` of ../rules.mjs, cut at a level. Prints the seconds and the value.

    time_moves.py at|sojourn REGIMES STAGES LOAD TOP TIME
"""
import json
import sys
import baseline
import moves

kind, (regimes, stages, load, top, t) = sys.argv[1], map(json.loads, sys.argv[2:])


def rules(s):
    n, regime, stage = s
    return [(load * (.5 + regime / (regimes - 1)), (n + 1, regime, stage)), (1, (n, (regime + 1) % regimes, stage)),
            (stages * (n > 0), (n, regime, stage + 1) if stage + 1 < stages else (n - 1, regime, 0))]


def job():
    cut = moves.cut_at(rules, top)
    states, Q = moves.explore([(0, 0, 0)], cut)
    if kind == "at":
        return moves.mean_level_at(states, Q, t)
    return moves.sojourn(states, moves.stationary(Q), cut, [t])["tail"][0]


seconds, value = baseline.timed(job)
print(json.dumps({"seconds": seconds, "value": value}))
