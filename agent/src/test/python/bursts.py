"""bursts.py HOST SECONDS SEED: sends Poisson UDP that switches between 3 and 14 Mbit/s."""
import random
import socket
import sys
import time

host, seconds, rng = sys.argv[1], float(sys.argv[2]), random.Random(int(sys.argv[3]))
out = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
out.setsockopt(socket.SOL_SOCKET, 32, 1 << 24)  # SO_SNDBUFFORCE, so that the qdisc fills before the socket does
due = switch = time.monotonic()
end, heavy = due + seconds, False
while due < end:
    if due >= switch:
        heavy, switch = not heavy, due + rng.uniform(0.1, 0.8)
    due += rng.expovariate(1400 if heavy else 300)
    wait = due - time.monotonic()
    time.sleep(max(0, wait))
    due += max(0, -wait - 0.005)  # A stall must not come out as one burst.
    out.sendto(bytes(1208), (host, 9))
