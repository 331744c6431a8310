package org.queuecast.agent.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.queuecast.agent.testing.Cli;
import org.queuecast.agent.testing.Lab;
import org.queuecast.agent.testing.LabTest;

/** Mail, and the routes that write. */
class OperatorIT extends LabTest {
  private final int port = Lab.port();

  @Test
  void aMailServerThatWantsTlsAndALoginGetsATestAnAlertAndOneDigest() throws Exception {
    int smtp = Lab.port();
    lab.certify("mail", "");
    Lab.Running server =
        lab.start(
            "/usr/bin/python3 "
                + Cli.ROOT.resolve("agent/src/test/python/mail_server.py")
                + " "
                + smtp);
    Lab.eventually(() -> assertThat(server.output()).contains("ready"));
    lab.file(
        "q.yaml",
        """
        alerts:
          default_rules: false
          rules: [{name: Busy, when: queue.load, above: 0, queues: '*/voice'}]
          receivers:
            - {type: email, url: 'smtp://127.0.0.1:%d', from: a@example.org, to: [b@example.org], user: ops,
               password: {env: MAIL}, ca_file: mail.pem, digest: 'monday 08:00'}
        """
            .formatted(smtp));
    String check = Lab.PROGRAM + " check q.yaml --data data --send-test";
    assertThat(lab.run("MAIL=wrong-word " + check + " || true"))
        .contains("FAIL  receiver email")
        .doesNotContain("wrong-word");
    lab.run("MAIL=sesame " + check);
    assertThat(server.output()).contains("to b@example.org [info] QueuecastTest");
    lab.serve(
        "env MAIL=sesame "
            + Lab.PROGRAM
            + " demo --config q.yaml --data data --listen 127.0.0.1:"
            + port,
        port,
        "/healthz");
    Lab.eventually(
        () ->
            assertThat(server.output())
                .containsOnlyOnce("Busy: simulated/voice: ")
                .containsOnlyOnce("What to order")
                .containsPattern("- backbone/transit.* would prevent it"));
    assertThat(lab.get(port, "/api/capacity"))
        .contains("last_month_p95_bps", "\nbackbone/transit,inbound,");
    assertThat(lab.get(port, "/metrics"))
        .contains(
            "queuecast_failed_deliveries_total 0",
            "queuecast_late_polls_total",
            "queuecast_heap_used_bytes");
  }

  @Test
  void onlyTheTokensOwnerMaySilenceAndNeverFromAnotherSite() throws Exception {
    String run =
        "env QUEUECAST_TOKEN=sesame " + Lab.PROGRAM + " run --data data --listen 127.0.0.1:" + port;
    Lab.Running agent = lab.serve(run, port, "/healthz");
    String post =
        "curl -s --noproxy '*' -o /dev/null -w '%{http_code}' -d '{\"queues\": \"*\", \"for\": 60}'"
            + " http://127.0.0.1:"
            + port
            + "/api/silences ";
    String json = " -H 'Content-Type: application/json'";
    assertThat(lab.run(post + json)).isEqualTo("401");
    assertThat(lab.run(post + "-u a:sesame -H 'Content-Type: text/plain'")).isEqualTo("403");
    assertThat(lab.run(post + "-u a:sesame -H 'Origin: http://other.example'" + json))
        .isEqualTo("403");
    assertThat(lab.run(post + "-u a:sesame -H 'Sec-Fetch-Site: same-site'" + json))
        .isEqualTo("403");

    String silence =
        "QUEUECAST_TOKEN=sesame " + Lab.PROGRAM + " silence --agent http://127.0.0.1:" + port;
    String id =
        lab.run(silence + " 'edge/*' --for 1h --comment 'card swap' 2>errors").split(" ")[0];
    agent.kill();
    lab.serve(run, port, "/healthz");
    assertThat(lab.run(silence)).hasLineCount(1).contains(id, "card swap");
    assertThat(lab.run(silence + " --end " + id + "; " + silence))
        .contains("there are no silences");
  }
}
