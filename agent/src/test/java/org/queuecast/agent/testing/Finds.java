package org.queuecast.agent.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The inputs that a fuzzer has found faults with, which are kept under resources/fuzz/TARGET.
 * "benchmarks/run fuzz" looks for more.
 */
public final class Finds {
  private Finds() {}

  /**
   * Returns a target's finds, then its seeds, and then each seed with one byte changed, a few
   * hundred times.
   */
  public static List<byte[]> of(String target, byte[]... seeds) throws IOException {
    List<byte[]> inputs = new ArrayList<>();
    Path folder = Cli.ROOT.resolve("agent/src/test/resources/fuzz").resolve(target);
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      for (Path file : files.toList()) {
        inputs.add(Files.readAllBytes(file));
      }
    }
    Random random = new Random(1);
    for (byte[] seed : seeds) {
      inputs.add(seed);
      if (System.getenv("FUZZ_SEEDS") != null) {
        Files.write(
            Files.createDirectories(Path.of(System.getenv("FUZZ_SEEDS"), target))
                .resolve("seed" + inputs.size()),
            seed);
      }
      for (int k = 0; k < 200; k++) {
        byte[] changed = seed.clone();
        changed[random.nextInt(seed.length)] = (byte) random.nextInt(256);
        inputs.add(changed);
      }
    }
    return inputs;
  }
}
