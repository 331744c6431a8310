#!/usr/bin/env python3
"""guest.py COMMAND...: runs a command as root in a user-mode Linux, which has every qdisc and no network but its own.

The guest sees this machine's files. Its output and exit status are ours. Needs user-mode-linux and kmod.
"""
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

MODULES = Path("/usr/lib/uml/modules")


def boot(arguments, console, seconds):
    """Runs the kernel in a process group of its own, since it signals its whole group when it halts."""
    kernel = subprocess.Popen(["linux.uml", "con=null", "con0=null,fd:1", *arguments],
                              stdin=subprocess.DEVNULL, stdout=console, stderr=subprocess.STDOUT, start_new_session=True)
    try:
        kernel.wait(seconds)
    finally:
        if kernel.poll() is None:
            os.killpg(kernel.pid, signal.SIGKILL)


def run(command):
    wanted = ["veth", "dummy", "tun", "act_police", "cls_matchall", "cls_u32", *sorted(each.stem for each in MODULES.glob("*/kernel/net/sched/sch_*.ko"))]
    with tempfile.TemporaryDirectory() as name:
        box = Path(name)
        (box / "lib").mkdir()
        (box / "lib/modules").symlink_to(MODULES)
        passed = {key: os.environ[key] for key in ("HOME", "QUEUECAST_JAR") if key in os.environ} | {"PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"}
        (box / "init").write_text("\n".join([
            "#!/bin/sh", *(f"export {key}={shlex.quote(value)}" for key, value in passed.items()),
            "for fs in proc:/proc sysfs:/sys tmpfs:/run; do mount -t ${fs%:*} none ${fs#*:}; done",
            f"modprobe -a -d {box} {' '.join(wanted)}", "ip link set lo up", "hostname guest", f"cd {shlex.quote(os.getcwd())}",
            f"{shlex.join(command)} >{box}/output 2>&1", f"echo $? >{box}/status", "sync", "echo o >/proc/sysrq-trigger", "sleep 60"]))
        (box / "init").chmod(0o755)
        with open(box / "console", "w") as console:
            boot(["mem=1536M", "rootfstype=hostfs", "rw", f"init={box}/init", f"uml_dir={box}", "quiet"], console, 3600)
        done = (box / "status").exists()
        print((box / ("output" if done else "console")).read_text(), end="")
        return int((box / "status").read_text()) if done else 1


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    sys.exit(run(sys.argv[1:]))
