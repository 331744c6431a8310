#!/usr/bin/env python3
"""package.py FOLDER DEB: tries the Debian package under a real systemd, in a user-mode Linux with a throwaway root of its own.

Needs root, debootstrap and user-mode-linux. The mirror is apt's first, or MIRROR.
"""
import os
import shutil
import subprocess
import sys
from pathlib import Path

from guest import boot

TRIAL = r"""#!/bin/bash
exec >/dev/console 2>&1
trap 'echo "FAILED at line $LINENO"; journalctl -u queuecast --no-pager | tail -20; poweroff -f' ERR
answers() { for _ in $(seq 120); do curl -sf -u "any:$1" http://127.0.0.1:9470/api/queues >/dev/null && return; sleep 1; done; false; }
ok() { echo "ok: $1"; }

dpkg -i /queuecast.deb; answers none; systemctl is-enabled queuecast; ok "it starts when installed"

echo 'token: {env: PAGE}' >>/etc/queuecast/queuecast.yaml
install -m 600 <(echo 'PAGE="open sesame"') /etc/queuecast/environment
queuecast check /etc/queuecast/queuecast.yaml; ok "check reads the environment file"
first=$(systemctl show -p MainPID --value queuecast)
systemctl reload queuecast
until ! curl -sf http://127.0.0.1:9470/api/queues >/dev/null; do sleep 1; done
answers "open sesame"; test "$first" = "$(systemctl show -p MainPID --value queuecast)"; ok "a reload takes a new secret"

test -z "$(find /tmp /var/tmp -name '*sqlite*')"; kill -9 "$first"; sleep 6; answers "open sesame"; ok "it comes back after a kill, and leaves no library"

dpkg -r queuecast; dpkg -i /queuecast.deb; systemctl is-enabled queuecast; answers "open sesame"; ok "removed and installed, it is enabled"
systemctl disable --now queuecast; dpkg -i /queuecast.deb; test "$(systemctl is-enabled queuecast || true)" = disabled; ok "an upgrade leaves it disabled"
dpkg -P queuecast; test ! -e /var/lib/queuecast; ok "a purge deletes the history"
echo "PASSED"; poweroff -f
"""
UNIT = "[Unit]\nAfter=multi-user.target\n[Service]\nExecStart=/trial\n[Install]\nWantedBy=multi-user.target\n"


def mirror():
    uris = subprocess.run(["apt-get", "indextargets", "--format", "$(REPO_URI)"], capture_output=True, text=True, check=True).stdout.split()
    return os.environ.get("MIRROR", uris[0])


def main(folder, deb):
    root, image, log = Path(folder, "root"), Path(folder, "root.img"), Path(folder, "console")
    if not root.exists():
        subprocess.run(["debootstrap", "--variant=minbase", "--include=systemd-sysv,adduser,curl,libstdc++6,zlib1g", "bookworm", root, mirror()], check=True, stdout=subprocess.DEVNULL)
    install = 'mount -t proc none "$0/proc" && chroot "$0" apt-get install -qq --no-install-recommends default-jre-headless'
    subprocess.run(["unshare", "--mount", "sh", "-c", install, root], check=True, stdout=subprocess.DEVNULL)
    shutil.copy(deb, root / "queuecast.deb")
    (root / "trial").write_text(TRIAL)
    (root / "trial").chmod(0o755)
    (root / "etc/systemd/system/trial.service").write_text(UNIT)
    subprocess.run(["chroot", root, "systemctl", "--quiet", "enable", "trial"], check=True)
    image.unlink(missing_ok=True)
    subprocess.run(["mkfs.ext4", "-q", "-d", root, image, "2G"], check=True, stdout=subprocess.DEVNULL)
    with open(log, "w") as console:
        boot(["mem=1G", f"ubd0={image}", "root=/dev/ubda", "rw", f"uml_dir={folder}", "quiet", "systemd.mask=getty.target"], console, 900)
    said = log.read_text(errors="replace")
    print("\n".join(line for line in said.splitlines() if line.startswith("ok: ")) if "PASSED" in said else said)
    return "PASSED" not in said


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
