"""Replays small packets over a veth pair at rising rates, and finds the highest that each capturer takes without loss."""
import json
import pathlib
import re
import subprocess
import sys
import time

import numpy as np
from common import PROGRAM, enter_namespace, get, running, shell, write_pcap

work = sys.argv[1]
enter_namespace(1)
write_pcap(work + "/small.pcap", np.arange(10_000) * 1e-6, np.full(10_000, 60), 60)
config = pathlib.Path(work, "capture.yaml")
config.write_text("captures: [{interface: b0}]\ndefaults: {link_rate: 1G, buffer: 1000}")


def send(rate):
    """Sends for about three seconds, and returns the packets and the rate reached. The last rate is the sender's top speed."""
    pace = f"--pps {rate} --pps-multi 100" if rate < 3e6 else "--topspeed"
    report = shell(f"tcpreplay -K {pace} --loop {3 * rate // 10_000} -i a0 {work}/small.pcap")
    time.sleep(2)
    return int(re.search(r"Successful packets:\s*(\d+)", report)[1]), float(re.search(r"([\d.]+) pps", report)[1])


def missed():
    return json.loads(get("/api/queues"))["queues"][0]["measurement"]["capture_dropped_total"]


rates, best = [100_000, 400_000, 800_000, 1_200_000, 1_600_000, 3_000_000], {"queuecast": 0, "tcpdump": 0}


def record(name, reached, lost):
    print(f"{name:10}{reached:10,.0f} packets/s, lost {lost:,.0f}")
    best[name] = max(best[name], 0 if lost else reached)


with running(PROGRAM, "run", "--config", config, "--data", work + "/capture"):
    for rate in rates:
        before = missed()
        record("queuecast", send(rate)[1], missed() - before)
for rate in rates:
    with running("tcpdump", "-i", "b0", "-s", "128", "-B", "65536", "-w", "/dev/null", stderr=subprocess.PIPE, text=True) as tcpdump:
        packets, reached = send(rate)
    record("tcpdump", reached, packets - int(re.search(r"(\d+) packets captured", tcpdump.stderr.read())[1]))
print(f"without loss: queuecast {best['queuecast']:,.0f}, tcpdump {best['tcpdump']:,.0f}, ratio {best['queuecast'] / best['tcpdump']:.2f}")
