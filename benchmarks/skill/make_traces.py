#!/usr/bin/python3
"""make_traces.py FOLDER: writes seeded synthetic traces and their cases.csv. Needs ns2 and python3-numpy."""
import gzip
import pathlib
import subprocess
import sys

import numpy as np

HERE = pathlib.Path(__file__).parent


def on_off_packets(rng, seconds, sources, peak_bits, on, off):
    """Returns the times and sizes of packets from sources with Pareto on and off periods."""
    times = []
    for _ in range(sources):
        now = rng.uniform(0, off)
        while now < seconds:
            length = min(60, on * (1 + rng.pareto(1.5)) / 3)
            times.append(now + np.sort(rng.uniform(0, length, rng.poisson(length * peak_bits / 8000))))
            now += length + off * (1 + rng.pareto(1.5)) / 3
    times = np.sort(np.concatenate(times))
    times = times[times < seconds]
    return times, rng.choice([64, 576, 1500], len(times), p=[0.25, 0.15, 0.6])


def polled(rng, days, poll):
    """Returns counters of a fluid queue, 100 Mbit/s and 1000 packets, under bursts with a daily pattern."""
    tick, per_poll, queue, level = 0.1, int(poll / 0.1), 0.0, 0.0
    capacity, sent, dropped, rows, flows = 1000 * tick * 10, 0.0, 0.0, [(0, 0, 0, 0)], 0
    for k in range(int(days * 86400 / poll)):
        day = k * poll / 86400
        level += -level * poll / 2400 + rng.normal(0, 0.15 * np.sqrt(2 * poll / 2400))
        daily = 0.08 + 0.3 * np.sin(np.pi * day) ** 4 + 0.2 * np.exp(-(((day % 1) - 0.85) / 0.04) ** 2)
        load = daily * (0.75 if int(day) % 7 > 4 else 1) * np.exp(level)
        for starts in rng.poisson(load / 0.25 * 0.3, per_poll).tolist():
            flows = (rng.binomial(flows, 0.7) if flows else 0) + starts
            offered = flows * 0.25 * capacity
            out = min(capacity, queue + offered)
            lost = max(0, queue + offered - out - 1000)
            queue, sent, dropped = queue + offered - out - lost, sent + out, dropped + lost
        rows.append(((k + 1) * poll, sent, sent * 1250, dropped))
    return np.array(rows)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    rng, cases = np.random.default_rng(1), ["trace,link_rate,buffer,step,horizons"]
    for name, mbit, buffer, load, swing, rtt, queue in [
        ("tcp-steady", 10, 60, 0.6, 0, 60, "DropTail"),
        ("tcp-swing", 30, 250, 0.5, 0.7, 100, "DropTail"),
        ("tcp-red", 15, 200, 0.65, 0.2, 40, "RED"),
    ]:
        arguments = map(str, (len(cases), mbit, buffer, load, swing, rtt, queue, 600))
        counters = subprocess.run(["ns", HERE / "dumbbell.tcl", *arguments], check=True, capture_output=True).stdout
        (folder / f"{name}.csv.gz").write_bytes(gzip.compress(counters))
        cases.append(f"{name}.csv.gz,{mbit}000000,{buffer},0.1,0.1 1 5")
    for name, sources, peak, on, off, rate, buffer in [
        ("few-bursts", 5, 6e6, 0.3, 2, 10e6, 80),
        ("many-bursts", 40, 1e6, 1, 4, 10e6, 200),
    ]:
        rows = np.c_[on_off_packets(rng, 600, sources, peak, on, off)]
        np.savetxt(folder / f"{name}.csv.gz", rows, "%.6f,%d", header="time,bytes", comments="")
        cases.append(f"{name}.csv.gz,{rate:.0f},{buffer},0.1,0.1 1 5")
    header = "time,sent_packets,sent_bytes,dropped_packets"
    np.savetxt(folder / "fortnight.csv.gz", polled(rng, 14, 60), "%d", ",", header=header, comments="")
    cases.append("fortnight.csv.gz,100000000,1000,60,300 900 3600")
    (folder / "cases.csv").write_text("\n".join(cases) + "\n")


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]))
