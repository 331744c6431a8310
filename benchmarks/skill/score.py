#!/usr/bin/python3
"""score.py FOLDER: scores forecasts of loss on FOLDER/cases.csv's counter traces, against moving averages and yesterday."""
import csv
import io
import pathlib
import subprocess
import sys

import numpy as np

PROGRAM = pathlib.Path(__file__).parents[2] / "queuecast"


def moving_average(values, weight):
    level, out = values[0], []
    for count, value in enumerate(values.tolist(), 1):
        level += (value - level) * max(weight, 1 / count)
        out.append(level)
    return np.array(out)


folder = pathlib.Path(sys.argv[1])
print(f"{'':24}{'best moving average':>20}{'same time yesterday':>20}\n{'':24}" + f"{'P(loss)':>10}{'losses':>10}" * 2)
for case in csv.DictReader(open(folder / "cases.csv")):
    trace = np.genfromtxt(folder / case["trace"], delimiter=",", names=True)
    if "dropped_packets" not in trace.dtype.names:
        continue
    options = ["--link-rate", case["link_rate"], "--buffer", case["buffer"], "--step", case["step"]]
    options += ["--horizon", case["horizons"].replace(" ", ","), "--out", "-"]
    written = subprocess.run([PROGRAM, "replay", folder / case["trace"], *options], check=True, capture_output=True).stdout
    forecasts, end = np.genfromtxt(io.BytesIO(written), delimiter=",", names=True), trace["time"][-1]
    for horizon in np.unique(forecasts["horizon"]):
        rows = forecasts[(forecasts["horizon"] == horizon) & (forecasts["time"] + horizon <= end)]

        def lost(start):
            return np.diff(np.interp([start, start + horizon], trace["time"], trace["dropped_packets"]), axis=0)[0].round()

        skills = []
        for column, figure in ("loss_probability", np.sign), ("expected_losses", np.asarray):
            outcome, judged = figure(lost(rows["time"])), rows["time"] > end / 5

            def error(forecast):
                return np.mean((forecast - outcome)[judged] ** 2)

            simple = min(error(moving_average(figure(lost(rows["time"] - horizon)), 0.5**k)) for k in range(16))
            yesterday = error(figure(lost(rows["time"] - 86400))) if end > 5 * 86400 else np.nan
            skills.append([1 - error(rows[column]) / simple, 1 - error(rows[column]) / yesterday])
        print(f"{case['trace'][:-7]:16}{horizon:6g} s" + "".join(f"{skill:10.2f}" for skill in np.transpose(skills).flat))
