"""Links and traffic inside the guest."""
import heapq
import random
import re
import socket
import subprocess
import time

PAYLOAD = 1000
FRAME = PAYLOAD + 42
SO_SNDBUFFORCE = 32


def sh(script):
    done = subprocess.run(script, shell=True, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{script}: {done.stderr.strip()}")
    return done.stdout


def in_guest():
    if socket.gethostname() != "guest":
        raise SystemExit("this changes interfaces, so run it through guest.py")


def build(name, tree):
    """Runs tc commands, separated by semicolons, in which @ stands for the device."""
    sh(" && ".join("tc " + each.replace("@", "dev " + name) for each in tree.split(";") if each.strip()))


def sink(name, number, tree):
    """Adds an interface that swallows what it sends, and returns an address behind it."""
    sh(f"ip link add name {name} type dummy && ip addr add 10.1.{number}.1/24 dev {name} && ip link set dev {name} up")
    build(name, tree)
    return f"10.1.{number}.2"


def add_senders():
    """Adds the namespace `senders`, whose packets we forward. The kernel lets a local TCP socket queue only a few packets."""
    sh("ip netns add senders && ip link add name lan type veth peer name near netns senders && ip addr add 10.2.0.1/24 dev lan"
       " && ip link set dev lan up && ip -n senders addr add 10.2.0.2/24 dev near && ip -n senders link set dev near up"
       " && ip -n senders route add default via 10.2.0.1 && sysctl -qw net.ipv4.ip_forward=1")


def path(name, number, tree, round_trip_ms):
    """Adds an interface with an iperf3 server at its far end, and returns that one's address."""
    sh(f"ip netns add {name} && ip link add name {name} type veth peer name far netns {name} && ip addr add 10.1.{number}.1/24 dev {name}"
       f" && ip link set dev {name} up && ip -n {name} addr add 10.1.{number}.2/24 dev far && ip -n {name} link set dev far up"
       f" && ip -n {name} route add default via 10.1.{number}.1"
       f" && tc -n {name} qdisc add dev far root netem delay {round_trip_ms}ms && ip netns exec {name} iperf3 -s -D")
    build(name, tree)
    return f"10.1.{number}.2"


def on_off(seed, seconds, low_bps, high_bps, on_seconds, off_seconds):
    """Yields the times of packets that come at two rates in turn, each for an exponential time."""
    dice, now, ends, on = random.Random(seed), 0.0, 0.0, True
    while now < seconds:
        while now >= ends:
            on = not on
            ends += dice.expovariate(1 / (on_seconds if on else off_seconds))
        gap = 8 * FRAME / (high_bps if on else low_bps)
        yield now
        now = min(now + gap, max(ends, now + 8 * FRAME / high_bps))


def send(schedules):
    """Sends UDP to each address at its times."""
    out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    out.setsockopt(socket.SOL_SOCKET, SO_SNDBUFFORCE, 1 << 28)
    tagged = lambda address, times: ((at, address) for at in times)
    start = time.monotonic()
    for at, address in heapq.merge(*(tagged(*each) for each in schedules.items())):
        if (wait := start + at - time.monotonic()) > 0.002:
            time.sleep(wait)
        out.sendto(bytes(PAYLOAD), (address, 9))


def roots():
    """Returns the kernel's own counts for each device's root."""
    units = {"": 1, "K": 1 << 10, "M": 1 << 20}
    # tc's JSON is malformed for some qdiscs, so this reads its text.
    found = re.findall(r"dev (\S+) root.*\n Sent (\d+) bytes (\d+) pkt \(dropped (\d+).*\n backlog (\d+)(\w?)b", sh("tc -s qdisc show"))
    return {dev: {"bytes": int(sent), "packets": int(packets), "drops": int(drops), "backlog": int(backlog) * units[unit]}
            for dev, sent, packets, drops, backlog, unit in found}
