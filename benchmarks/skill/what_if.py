#!/usr/bin/python3
"""what_if.py FOLDER: for each packet trace in FOLDER/cases.csv, sets plan's loss ratios beside the replayed ones."""
import csv
import gzip
import json
import pathlib
import subprocess
import sys

PROGRAM = pathlib.Path(__file__).parents[2] / "queuecast"

folder = pathlib.Path(sys.argv[1])
print(f"{'trace':20}{'change':14}{'replayed':>10}{'model':>10}{'ratio':>7}{'M/M/1/K':>10}")
for case in csv.DictReader(open(folder / "cases.csv")):
    if "sent_packets" in gzip.open(folder / case["trace"], "rt").readline():
        continue
    for key, factor in [("buffer", 0.5), ("buffer", 2), ("link_rate", 0.8), ("link_rate", 1.25)]:
        command = [PROGRAM, "plan", folder / case["trace"], "--link-rate", case["link_rate"], "--buffer", case["buffer"]]
        command += ["--try-" + key.replace("_", "-"), str(round(factor * int(case[key]))), "--json"]
        after = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["after"]
        real, model = after["replayed_loss_ratio"], after["model_loss_ratio"]
        ratio = f"{model / real:.2f}" if real > 0.001 else "-"
        print(f"{case['trace'][:-7]:20}{f'{key} {factor}':14}{real:10.5f}{model:10.5f}{ratio:>7}{after['mm1k_loss_ratio']:10.1e}")
