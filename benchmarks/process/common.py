"""What the whole-process benchmarks share."""
import contextlib
import ctypes
import os
import pathlib
import re
import subprocess
import time
import urllib.request

import numpy as np

PROGRAM = os.environ.get("QUEUECAST") or str(pathlib.Path(__file__).resolve().parents[2] / "queuecast")
UDP_HEADERS = bytes.fromhex("020000000002 020000000001 0800 4500002e 00000000 4011 0000 c0000201 c0000202 00090009 001a0000")


def write_pcap(path, times, sizes, captured):
    """Writes UDP packets at the given times, each captured to the same length."""
    rows = np.zeros(len(times), [("head", "<u4", 4), ("data", "u1", captured)])
    rows["head"] = np.c_[1_700_000_000 + times.astype(int), times % 1 * 1e6, np.full(len(times), captured), sizes]
    rows["data"] = np.frombuffer(UDP_HEADERS.ljust(captured, b"\0"), "u1")
    with open(path, "wb") as file:
        file.write(bytes.fromhex("d4c3b2a1 02000400 00000000 00000000 ffff0000 01000000"))
        rows.tofile(file)


def enter_namespace(pairs):
    """Moves this process into a network namespace of its own, with the veth pairs a0-b0, a1-b1 and so on."""
    if ctypes.CDLL(None).unshare(0x40000000) != 0:
        raise SystemExit("this benchmark makes a network namespace, which needs root")
    pathlib.Path("/proc/sys/net/ipv6/conf/default/disable_ipv6").write_text("1")
    shell("ip link set lo up")
    for k in range(pairs):
        shell(f"ip link add a{k} type veth peer name b{k}; ip link set a{k} up; ip link set b{k} up")


def shell(command):
    return subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout


def get(path, port=9470):
    return urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}").read()


@contextlib.contextmanager
def running(*command, **options):
    process = subprocess.Popen(command, **options)
    try:
        time.sleep(4)
        yield process
    finally:
        process.terminate()
        process.wait()


def processor_seconds(pid):
    fields = pathlib.Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident(processes):
    """Returns their resident MiB."""
    return sum(int(re.search(r"VmRSS:\s+(\d+)", pathlib.Path(f"/proc/{each.pid}/status").read_text())[1]) for each in processes) / 1024
