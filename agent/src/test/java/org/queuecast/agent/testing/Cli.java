package org.queuecast.agent.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.queuecast.agent.command.Main;
import org.queuecast.agent.input.Json;

/** Runs a command within this process, and keeps what it printed. */
public record Cli(int status, String out, String err) {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  public static Cli run(Object... arguments) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try {
      System.setOut(new PrintStream(out, true, UTF_8));
      System.setErr(new PrintStream(err, true, UTF_8));
      int status =
          Main.execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
      return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  public JsonNode json() {
    assertThat(status).as(err).isZero();
    return Json.read(out, JsonNode.class);
  }

  public void refuses(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).contains(words).doesNotContain("\tat ");
  }
}
