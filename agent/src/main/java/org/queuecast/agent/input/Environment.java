package org.queuecast.agent.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * Where variables are looked up. A process's own never change and are not those of a service, so
 * two files come first: the one called {@code environment} beside the config, and the copy that the
 * service makes at a reload for an agent that may not read it.
 */
final class Environment {
  private static final String NAME = "environment";

  private Environment() {}

  /** Returns a variable's value for a config in a folder, or nothing. */
  static String get(String name, Path folder) {
    Path beside = folder.resolve(NAME);
    Path copy = Path.of(System.getenv().getOrDefault("RUNTIME_DIRECTORY", ""), NAME);
    Optional<String> value =
        folder.isAbsolute()
            ? find(name, beside, "\\R").map(Environment::unquoted)
            : Optional.empty();
    return value
        .or(() -> copy.isAbsolute() ? find(name, copy, "\0") : Optional.empty())
        .orElse(System.getenv().getOrDefault(name, ""));
  }

  /** Returns what to do about a variable that is not set. */
  static String advice(String name, Path folder) {
    Path beside = folder.resolve(NAME);
    return "set the environment variable "
        + name
        + (Files.exists(beside)
            ? Files.isReadable(beside)
                ? ", or add it to " + beside
                : ", or run this as a user who may read " + beside
            : "");
  }

  private static Optional<String> find(String name, Path file, String separator) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return Optional.empty();
    }
    try {
      return Arrays.stream(
              new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "").split(separator))
          .map(line -> line.split("=", 2))
          .filter(pair -> pair.length == 2 && pair[0].strip().equals(name))
          .map(pair -> pair[1].strip())
          .reduce((earlier, later) -> later);
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  /** Follows systemd's EnvironmentFile, for values on one line. */
  private static String unquoted(String value) {
    if (value.matches("'.*'")) {
      return value.substring(1, value.length() - 1);
    }
    return value.matches("\".*\"")
        ? value.substring(1, value.length() - 1).replaceAll("\\\\([\"\\\\`$])", "$1")
        : value.replaceAll("\\\\(.)", "$1");
  }
}
