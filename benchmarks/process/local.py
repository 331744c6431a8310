"""Measures `run` on eight shaped queues under bursty load, sampled every 10 ms."""
import json
import pathlib
import re
import subprocess
import sys
import time

import numpy as np
from common import PROGRAM, enter_namespace, get, processor_seconds, running, shell, write_pcap

work, rng = sys.argv[1], np.random.default_rng(1)
enter_namespace(8)
load = np.repeat(rng.choice([0.4, 0.8, 1.3], 300), 200)
write_pcap(work + "/load.pcap", np.cumsum(rng.exponential(0.002, len(load)) / load), np.full(len(load), 250), 250)
senders = []
for k in range(8):
    shell(f"tc qdisc add dev a{k} root tbf rate 1mbit burst 1600 limit 12500")
    senders.append(subprocess.Popen(["tcpreplay", "-q", "-T", "nano", "-i", f"a{k}", work + "/load.pcap"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
config = pathlib.Path(work, "local.yaml")
config.write_text("queues: [{match: 'b?', ignore: true}, {match: lo, ignore: true}]")
try:
    with running(PROGRAM, "run", "--config", config, "--data", work + "/local") as agent:
        time.sleep(40)
        before = processor_seconds(agent.pid)
        time.sleep(30)
        share = (processor_seconds(agent.pid) - before) / 30
        resident = int(re.search(r"VmHWM:\s*(\d+)", pathlib.Path(f"/proc/{agent.pid}/status").read_text())[1]) / 1024
        queues = json.loads(get("/api/queues"))["queues"]
        drops = sum(queue["measurement"]["dropped_total"] for queue in queues)
        print(f"{len(queues)} queues, {drops:.0f} drops: {share:.1%} of a core, at most {resident:.0f} MiB resident")
finally:
    for sender in senders:
        sender.terminate()
