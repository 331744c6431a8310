"""Times replay of a long capture beside capinfos and tshark, and shows how time and memory grow."""
import sys

import numpy as np
from common import PROGRAM, shell, write_pcap


def timed(command, runs):
    """Returns the median seconds, and the peak resident MiB."""
    results = [shell(f"/usr/bin/time -f '%e %M' -o /dev/stdout sh -c '{command} >/dev/null 2>&1'").split() for _ in range(runs)]
    return np.median([float(row[0]) for row in results]), max(int(row[1]) for row in results) / 1024


rng, file = np.random.default_rng(1), sys.argv[1] + "/long.pcap"
for packets in 1_000_000, 10_000_000:
    load = np.repeat(rng.choice([0.4, 0.8, 1.1], packets // 20_000), 20_000)
    write_pcap(file, np.cumsum(rng.exponential(8.5e-6, packets) / load), rng.choice([64, 1500], packets, p=[0.3, 0.7]), 64)
    ours, memory = timed(f"{PROGRAM} replay {file} --link-rate 1G --buffer 1000 --out {sys.argv[1]}/forecasts.csv", 3)
    print(f"replay, {packets:,} packets: {ours:.2f} s, {memory:.0f} MiB")
for name, runs in (f"capinfos -c -d -u {file}", 3), (f"tshark -q -z io,stat,1 -r {file}", 1):
    seconds, _ = timed(name, runs)
    print(f"{name.split()[0]}: {seconds:.2f} s; replay takes {ours / seconds:.3f} times as long")
