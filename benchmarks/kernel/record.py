#!/usr/bin/env python3
"""guest.py record.py FILE: records the kernel's netlink tables for QdiscPollerTest, before and after a burst into every kind of qdisc.

FILE is gzipped JSON: `before` and `after` map "type interface parent" to messages in hex, and `tc` holds what tc counted.
"""
import gzip
import json
import re
import socket
import struct
import sys
import time

import links

SLOW = "qdisc add @ root handle 1: tbf rate 80kbit burst 1600 limit 30000;"
LEAVES = {
    "pfifo": "limit 40", "bfifo": "limit 20000", "pfifo_head_drop": "limit 40", "pfifo_fast": "", "sfq": "limit 40", "hhf": "limit 40",
    "skbprio": "limit 40", "fq": "flow_limit 40", "codel": "limit 40", "fq_codel": "limit 40", "pie": "limit 40",
    "red": "limit 40000 min 5000 max 15000 avpkt 1000 burst 6 bandwidth 80kbit", "choke": "limit 40 min 5 max 15 avpkt 1000 burst 6 bandwidth 80kbit",
    "sfb": "limit 40", "gred": "setup vqs 2 default 1 limit 20000",
}
HTB = "qdisc add @ root handle 1: htb default %s; class add @ parent 1: classid 1:1 htb rate 160kbit;"
TREES = {kind: SLOW + f"qdisc add @ parent 1:1 handle 2: {kind} {options}" for kind, options in LEAVES.items()} | {
    "tbf": SLOW,
    "cake": "qdisc add @ root cake bandwidth 80kbit memlimit 92160",
    "netem": "qdisc add @ root netem delay 30s rate 20mbit limit 100000",
    "htb": HTB % 10 + "class add @ parent 1:1 classid 1:10 htb rate 80kbit ceil 1mbit; qdisc add @ parent 1:10 handle 10: pfifo limit 40;"
                      "class add @ parent 1:1 classid 1:20 htb rate 80kbit",
    "direct": HTB % 99,
    "hfsc": "qdisc add @ root handle 1: hfsc default 1; class add @ parent 1: classid 1:1 hfsc ls m2 80kbit ul m2 80kbit; qdisc add @ parent 1:1 pfifo limit 40",
    "prio": SLOW + "qdisc add @ parent 1:1 handle 2: prio; qdisc add @ parent 2:2 pfifo limit 40",
    "police": "qdisc add @ clsact; filter add @ egress matchall action police rate 80kbit burst 10k conform-exceed drop/ok",
    "u32": "qdisc add @ clsact; filter add @ egress protocol ip u32 match u32 0 0 action police rate 80kbit burst 10k drop index 7",
    "bare": "",
}


def dump(kind, index=0, parent=0):
    with socket.socket(socket.AF_NETLINK, socket.SOCK_RAW) as link:
        body = {18: bytes(16), 94: struct.pack("4xII", 0, 1)}.get(kind, struct.pack("4xIIII", index, 0, parent, 0))
        link.send(struct.pack("IHHII", 16 + len(body), kind, 0x301, 1, 0) + body)
        messages = []
        while data := link.recv(1 << 16):
            while data:
                length, answer = struct.unpack_from("IH", data)
                if answer in (2, 3):
                    return messages
                messages.append(data[:length].hex())
                data = data[(length + 3) & ~3:]


def drops():
    """Reads tc's text, since its JSON is broken for some of these kinds."""
    return {name: int(count) for name, count in re.findall(r"dev (\S+) root.*?\(dropped (\d+)", links.sh("tc -s qdisc show"), re.S)}


def tables():
    asked = [(kind, 0, 0) for kind in (18, 38, 94)]
    for index, _ in socket.if_nameindex():
        asked += [(42, index, 0), (46, index, 0xFFFFFFF3)]
    return {" ".join(map(str, each)): found for each in asked if (found := dump(*each))}


links.in_guest()
addresses = [links.sink(name, k, tree) for k, (name, tree) in enumerate(TREES.items())]
links.sh("ip tuntap add name tun mode tun && ip link set dev tun up")
links.send({addresses[list(TREES).index("direct")]: [0] * 1000})
before, counted = tables(), drops()
links.send({address: [0] * 200 for address in addresses})
# An AQM goes on dropping, so the tables are read until tc counts the same before and after.
while True:
    first, after, last = drops(), tables(), drops()
    if first == last:
        break
    time.sleep(0.05)
with gzip.GzipFile(sys.argv[1], "wb", mtime=0) as out:
    out.write(json.dumps({"before": before, "after": after, "tc": {name: each - counted[name] for name, each in last.items()}}).encode())
