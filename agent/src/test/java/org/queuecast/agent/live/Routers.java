package org.queuecast.agent.live;

import java.nio.file.Files;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Lab;

/**
 * A router served by snmpsim, whose first interface sends 10 MB a second and drops all the time.
 */
final class Routers {
  private Routers() {}

  static int simulate(Lab lab) throws Exception {
    return simulate(
        lab, Files.readString(Cli.ROOT.resolve("agent/src/test/resources/public.snmprec")));
  }

  /** Serves another walk. It is read again when walks/public.snmprec changes. */
  static int simulate(Lab lab, String walk) throws Exception {
    int port = Lab.port();
    lab.run("chmod 777 .; mkdir -m 777 walks cache");
    lab.file("walks/public.snmprec", walk);
    lab.start(
        (System.getProperty("user.name").equals("root")
                ? "setpriv --reuid=65534 --regid=65534 --clear-groups "
                : "")
            + "env HOME=$PWD snmpsimd --data-dir=$PWD/walks --cache-dir=$PWD/cache --v2c-arch"
            + " --logging-method=null --agent-udpv4-endpoint=127.0.0.1:"
            + port);
    Lab.eventually(
        () -> Cli.run("discover", "127.0.0.1:" + port, "--timeout", "500ms", "--json").json());
    return port;
  }
}
