package org.queuecast.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Lab;
import org.queuecast.agent.testing.LabTest;

class InstallIT extends LabTest {
  private static final Path DIST = Cli.ROOT.resolve("agent/target/dist");
  private static final String MAIN_JOB = " replay counters.csv";

  @BeforeEach
  void copyTrace() throws IOException {
    Files.copy(Cli.ROOT.resolve("examples/counters.csv"), lab.folder.resolve("counters.csv"));
  }

  @Test
  void theJarAndTheTarballRunAnywhere() throws Exception {
    assertThat(
            lab.run(
                "unset QUEUECAST_JAR; tar xzf "
                    + DIST
                    + "/queuecast-*.tar.gz; queuecast-*/bin/queuecast"
                    + MAIN_JOB
                    + "; java -jar queuecast-*/lib/queuecast.jar --version"))
        .contains("Forecast skill against the best simple rival")
        .containsPattern("queuecast \\d+\\.\\d+");
    try (ZipFile jar = new ZipFile(DIST.resolve("queuecast.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains(
              "com/sun/jna/linux-aarch64/libjnidispatch.so",
              "org/sqlite/native/Linux/aarch64/libsqlitejdbc.so",
              "org/sqlite/native/Mac/aarch64/libsqlitejdbc.dylib",
              "org/sqlite/native/Windows/x86_64/sqlitejdbc.dll");
    }
    assertThat(lab.run("ls " + Cli.ROOT + "/models/target"))
        .contains("-sources.jar", "-javadoc.jar");
  }

  /** The install goes into overlays that only this test sees. */
  @Test
  void theDebianPackageInstallsAndRunsAsItsOwnUser() throws Exception {
    Lab.needsRoot();
    lab.file(
        "install.sh",
        """
        unset QUEUECAST_JAR
        mkdir layers; mount -t tmpfs none layers; mount -t tmpfs none /run; ip link set lo up
        for d in etc usr var; do mkdir layers/$d layers/$d.work; mount -t overlay none -o lowerdir=/$d,upperdir=layers/$d,workdir=layers/$d.work /$d; done
        dpkg --force-depends -i DIST/queuecast_*_all.deb
        queuecast replay counters.csv
        bash -c 'source /usr/share/bash-completion/completions/queuecast; complete -p queuecast'
        install -d -o queuecast /var/lib/queuecast
        STATE_DIRECTORY=/var/lib/queuecast setpriv --reuid=queuecast --regid=queuecast --clear-groups $(sed -n 's/^ExecStart=//p' /lib/systemd/system/queuecast.service) --for 1s
        stat -c 'owner %U' /var/lib/queuecast/history.db
        dpkg --purge queuecast; test ! -e /usr/bin/queuecast
        """
            .replace("DIST", DIST.toString()));
    assertThat(lab.run("unshare -mn bash -e install.sh"))
        .contains(
            "Forecast skill against the best simple rival",
            "_complete_queuecast",
            "owner queuecast");
  }

  @Test
  void aFreshCloneBuildsItselfAndRunsFromElsewhere() throws Exception {
    Assumptions.assumeTrue(Files.exists(Cli.ROOT.resolve(".git")), "this is no git checkout");
    assertThat(
            lab.run(
                "git clone -q file://"
                    + Cli.ROOT
                    + " clone; clone/queuecast"
                    + MAIN_JOB
                    + " --json 2>errors"))
        .startsWith("{\"packets\":");
  }
}
