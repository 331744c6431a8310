"""Times replay of a long capture beside capinfos, and shows how time and memory grow."""
import sys

import numpy as np
from common import PROGRAM, shell, write_pcap


def timed(command):
    """Returns the seconds, and the peak resident MiB."""
    seconds, kibibytes = shell(f"/usr/bin/time -f '%e %M' -o /dev/stdout sh -c '{command} >/dev/null 2>&1'").split()
    return float(seconds), int(kibibytes) / 1024


rng, file = np.random.default_rng(1), sys.argv[1] + "/long.pcap"
for packets in 1_000_000, 10_000_000:
    load = np.repeat(rng.choice([0.4, 0.8, 1.1], packets // 20_000), 20_000)
    write_pcap(file, np.cumsum(rng.exponential(8.5e-6, packets) / load), rng.choice([64, 1500], packets, p=[0.3, 0.7]), 64)
    replay = f"{PROGRAM} replay {file} --link-rate 1G --buffer 1000 --out {sys.argv[1]}/forecasts.csv"
    # The two take turns, since a shared machine's speed drifts.
    (ours, memory), (theirs, _) = np.median([(timed(replay), timed(f"capinfos -c -d -u {file}")) for _ in range(7)], axis=0)
    print(f"{packets:,} packets: replay {ours:.2f} s and {memory:.0f} MiB, capinfos {theirs:.2f} s; {ours / theirs:.2f} times as long")
