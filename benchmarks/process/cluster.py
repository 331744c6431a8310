"""cluster.py FOLDER PORTS INTERVAL WARM_SECONDS SECONDS: what each member costs when one, two and three share the same simulated routers."""
import contextlib
import json
import pathlib
import subprocess
import sys
import time

from common import PROGRAM, enter_namespace, get, processor_seconds, resident, running
from routers import PORTS

FIRST_ROUTER, FIRST_PAGE, FIRST_MEMBER = 20000, 9470, 5701
folder = pathlib.Path(sys.argv[1])
ports, interval, warm, seconds = map(int, sys.argv[2:6])
routers = [{"name": f"r{k}", "host": f"127.0.0.1:{FIRST_ROUTER + k}", "interval": interval} for k in range(ports // PORTS)]

folder.mkdir(exist_ok=True)
enter_namespace(0)
with running(sys.executable, "-B", str(pathlib.Path(__file__).with_name("routers.py")), str(FIRST_ROUTER), str(len(routers))):
    for size in 1, 2, 3:
        members = [f"127.0.0.1:{FIRST_MEMBER + k}" for k in range(size)]
        (folder / "q.yaml").write_text(json.dumps({"routers": routers, "cluster": {"members": members}}))
        with contextlib.ExitStack() as stack:
            agents = [stack.enter_context(running(PROGRAM, "run", "--config", f"{folder}/q.yaml", "--data", f"{folder}/{size}-{k}", "--member", member,
                                                  "--listen", f"127.0.0.1:{FIRST_PAGE + k}", stderr=subprocess.DEVNULL)) for k, member in enumerate(members)]
            used = lambda: sum(processor_seconds(each.pid) for each in agents)
            time.sleep(warm)
            before = used()
            time.sleep(seconds)
            print(f"{size} members: {(used() - before) / seconds / size:.3f} cores and {resident(agents) / size:.0f} MiB each,"
                  f" {json.loads(get('/api/queues?limit=1'))['total']:,} queues in all", flush=True)
