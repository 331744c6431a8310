#!/usr/bin/env python3
"""guest.py closed_loop.py PROGRAM [SECONDS [NAME...]]: watches each setup, applies what `plan` advises, and measures again.

Under UDP the target is 1% loss. A third run, at the advised rate over 1.3, must miss it. Under TCP the target is a mean
delay within 50 ms. The run after the advice has new random bursts. Last, `undo` must bring back what `tc` showed at first.
"""
import json
import re
import statistics
import subprocess
import sys
import time
import urllib.request
from typing import NamedTuple

import links
from links import sh

LOSS_TARGET, DELAY_TARGET, ROUND_TRIP_MS = 0.01, 0.05, 40
TBF = "qdisc add @ root handle 1: tbf rate %s burst 3000 limit %d;"
HTB = ("qdisc add @ root handle 1: htb default 10; class add @ parent 1: classid 1:1 htb rate 8mbit;"
       "class add @ parent 1:1 classid 1:10 htb rate %s; class add @ parent 1:1 classid 1:20 htb rate 3mbit; qdisc add @ parent 1:20 handle 20: fq_codel;")
STEADY, BURSTS, SPIKES = (2e6, 2e6, 1, 1), (0.3e6, 2.4e6, 0.08, 0.16), (0.2e6, 3e6, 0.03, 0.15)


class Setup(NamedTuple):
    name: str
    tree: str
    queue: str  # what follows the device in the queue's id
    traffic: tuple | int  # on_off's arguments, or a number of TCP flows
    advice: str


SETUPS = [
    Setup("htb-steady", HTB % "1mbit" + "qdisc add @ parent 1:10 handle 10: pfifo limit 20", " 1:10", STEADY, "least_rate"),
    Setup("htb-bursts", HTB % "1200kbit" + "qdisc add @ parent 1:10 handle 10: pfifo limit 15", " 1:10", BURSTS, "least_rate"),
    Setup("htb-buffer", HTB % "1200kbit" + "qdisc add @ parent 1:10 handle 10: bfifo limit 8000", " 1:10", SPIKES, "least_buffer"),
    Setup("tbf-bursts", TBF % ("1200kbit", 16000), "", BURSTS, "least_rate"),
    Setup("tbf-buffer", TBF % ("1200kbit", 8000), "", SPIKES, "least_buffer"),
    Setup("tbf-pfifo", TBF % ("1mbit", 99000) + "qdisc add @ parent 1:1 handle 2: pfifo limit 15", "", SPIKES, "least_rate"),
    Setup("hfsc-bursts", "qdisc add @ root handle 1: hfsc default 1; class add @ parent 1: classid 1:1 hfsc ls m2 1mbit ul m2 1200kbit;"
          "qdisc add @ parent 1:1 handle 2: pfifo limit 15", " 1:1", BURSTS, "least_rate"),
    Setup("netem-steady", "qdisc add @ root handle 1: netem delay 50ms rate 1mbit limit 40", "", STEADY, "least_rate"),
    Setup("cake-steady", "qdisc add @ root handle 1: cake bandwidth 1mbit", "", STEADY, "least_rate"),
    Setup("police-bursts", "qdisc add @ clsact; filter add @ egress matchall action police rate 1200kbit burst 16k conform-exceed drop/ok", "", BURSTS, "least_rate"),
    Setup("tbf-tcp", TBF % ("3mbit", 150000), "", 2, "aqm"),
    Setup("htb-tcp", HTB % "4mbit" + "qdisc add @ parent 1:10 handle 10: bfifo limit 200000", " 1:10", 4, "aqm"),
    Setup("tbf-pfifo-tcp", TBF % ("2mbit", 99000) + "qdisc add @ parent 1:1 handle 2: pfifo limit 60", "", 8, "aqm"),
]


def counts(setup):
    """Returns the packets offered and dropped so far."""
    if "police" not in setup.tree:
        root = links.roots()[setup.name]
        return root["packets"] + root["drops"], root["drops"]
    stats = re.search(r"Sent \d+ bytes (\d+) pkt \(dropped (\d+)", sh(f"tc -s filter show dev {setup.name} egress"))
    return int(stats[1]), int(stats[2])


def udp(setups, addresses, seconds, seed):
    """Returns each setup's loss ratio."""
    before = [counts(each) for each in setups]
    links.send({addresses[each]: links.on_off(f"{each.name}{seed}", seconds, *each.traffic) for each in setups})
    time.sleep(1)
    grown = [[now - then for now, then in zip(counts(each), first)] for each, first in zip(setups, before)]
    return {each: dropped / offered for each, (offered, dropped) in zip(setups, grown)}


def tcp(setups, addresses, seconds, seed):
    """Returns each setup's mean delay, by Little's law, after the first quarter of the run."""
    senders = [subprocess.Popen(f"ip netns exec senders iperf3 -c {addresses[each]} -P {each.traffic} -t {seconds} -C cubic".split(),
                                stdout=subprocess.DEVNULL) for each in setups]
    time.sleep(seconds / 4)
    start, seen = time.monotonic(), []
    while time.monotonic() < start + 0.7 * seconds:
        seen.append(links.roots())
        time.sleep(0.2)
    elapsed = time.monotonic() - start
    for each in senders:
        each.wait()
    return {each: statistics.mean(at[each.name]["backlog"] for at in seen) * elapsed / (seen[-1][each.name]["bytes"] - seen[0][each.name]["bytes"]) for each in setups}


def shown(setup):
    """Returns the tree as tc shows it, less the counts and the last digit of each bucket, which tc rounds down."""
    text = sh(f"tc qdisc show dev {setup.name}; tc class show dev {setup.name}; tc filter show dev {setup.name} egress")
    return sorted(re.sub(r"(burst \d+)\db", r"\1", re.sub(r"refcnt \d+|direct_packets_stat \d+|lat \S+|class (cake|fq_codel) .*\n", "", text)).splitlines())


def close_the_loop(program, setups, addresses, run, seconds):
    """Yields each setup's row, and whether it met its target."""
    target = LOSS_TARGET if run is udp else DELAY_TARGET
    first, before, advice = {each: shown(each) for each in setups}, run(setups, addresses, seconds, 1), {}
    for each in setups:
        goal = "--target-loss 1%" if run is udp else f"--target-delay 50ms --rtt {ROUND_TRIP_MS}ms"
        advice[each] = json.loads(sh(f"{program} plan --queue 'guest/{each.name}{each.queue}' {goal} --json"))[each.advice]
        sh(advice[each]["tc"])
    # Losses near the target come in few episodes, so they are counted for longer than the queue was watched.
    after = run(setups, addresses, 2 * seconds if run is udp else seconds, 2)
    slower = [each for each in setups if each.advice == "least_rate"]
    for each in slower:
        sh(re.sub(r"(\d+)kbit", lambda rate: f"{int(rate[1]) / 1.3:.0f}kbit", advice[each]["tc"]))
    too_slow = run(slower, addresses, seconds, 2) if slower else {}
    figure = (lambda x: f"{x:.2%}") if run is udp else (lambda x: f"{1000 * x:.0f} ms")
    for each, given in advice.items():
        sh(given["undo"])
        if shown(each) != first[each]:
            raise RuntimeError(f"{given['undo']} left {shown(each)}, not {first[each]}")
        what = {"least_rate": f"{given.get('link_rate', 0) / 1e6:.2f} Mbit/s", "least_buffer": f"{given.get('buffer')} packets", "aqm": "fq_codel"}[each.advice]
        predicted = given["model_mean_delay"] if run is tcp else given.get("replayed_loss_ratio", given["model_loss_ratio"])
        yield [each.name, figure(before[each]), what, figure(predicted), figure(after[each]), figure(too_slow[each]) if each in too_slow else ""], after[each] <= target < before[each]


def main(program, seconds="120", *names):
    links.in_guest()
    setups = [each for each in SETUPS if not names or each.name in names]
    by_tcp = [each for each in setups if isinstance(each.traffic, int)]
    by_udp = [each for each in setups if each not in by_tcp]
    if by_tcp:
        links.add_senders()
    addresses = {each: links.path(each.name, k, each.tree, ROUND_TRIP_MS) if each in by_tcp else links.sink(each.name, k, each.tree) for k, each in enumerate(setups)}
    agent = subprocess.Popen([program, "run", "--data", "/run/data"], stderr=subprocess.DEVNULL)
    for _ in range(120):
        try:
            if json.load(urllib.request.build_opener(urllib.request.ProxyHandler({})).open("http://127.0.0.1:9470/api/queues"))["total"] >= len(setups):
                break
        except OSError:
            pass
        time.sleep(1)
    print("| Setup | Before | Advice | Predicted | Measured | At the rate / 1.3 |\n" + "| --- " * 6 + "|")
    met = 0
    # The guest has one slow core, which keeps time well for this many links at once.
    for run, group in [(udp, by_udp[:5]), (udp, by_udp[5:]), (tcp, by_tcp)]:
        for row, good in close_the_loop(program, group, addresses, run, int(seconds)) if group else []:
            print("| " + " | ".join(row) + " |", flush=True)
            met += good
    agent.terminate()
    print(f"\nThe target was met in {met} of {len(setups)}. Every command was accepted, and undone.")


if __name__ == "__main__":
    main(*sys.argv[1:])
