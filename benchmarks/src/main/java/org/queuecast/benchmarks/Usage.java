package org.queuecast.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What this process uses. */
final class Usage {
  private Usage() {}

  static double processorSeconds() {
    return (double) ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis()
        / 1e3;
  }

  static double heapMebibytes() {
    System.gc();
    return (double) (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory())
        / (1 << 20);
  }

  static double diskMebibytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return (double) files.mapToLong(file -> file.toFile().length()).sum() / (1 << 20);
    }
  }

  static long fileHandles() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("/proc/self/fd"))) {
      return files.count();
    }
  }
}
