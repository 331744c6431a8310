package org.queuecast.agent.sink.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.queuecast.agent.input.Log;
import org.queuecast.agent.pipeline.report.ModelCodec;
import org.queuecast.agent.sample.QueueId;

/**
 * Pasts that wait for their queues, as files in the history's folder. {@code import} leaves them
 * there, so it needs neither a running agent nor its lock, and the page stays read-only.
 */
public final class Inbox {
  private static final String ENDING = ".past";

  private final Path folder;

  /**
   * One queue's past.
   *
   * @param id the queue
   * @param state a forecaster's state
   * @param file where it waits
   */
  public record Letter(QueueId id, Map<String, double[]> state, Path file) {}

  /** Uses the inbox of a history's folder. */
  public Inbox(Path data) {
    folder = data.resolve("imports");
  }

  /** Leaves a past, whole or not at all. The same past for the same queue has the same file. */
  public Path leave(QueueId id, Map<String, double[]> state) throws IOException {
    byte[] name = id.toString().getBytes(UTF_8);
    byte[] model = ModelCodec.encode(state);
    byte[] content =
        ByteBuffer.allocate(4 + name.length + model.length)
            .putInt(name.length)
            .put(name)
            .put(model)
            .array();
    Path data = requireNonNull(folder.toAbsolutePath().getParent());
    Files.createDirectories(folder);
    Path draft = Files.createTempFile(folder, "draft", "");
    try {
      Files.write(draft, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      // Root may import for an agent that runs as a user of its own.
      for (Path made : List.of(folder, draft)) {
        if (!Files.getOwner(made).equals(Files.getOwner(data))) {
          Files.setOwner(made, Files.getOwner(data));
        }
      }
      return Files.move(
          draft,
          folder.resolve(prefix(id) + UUID.nameUUIDFromBytes(content) + ENDING),
          StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static String prefix(QueueId id) {
    return UUID.nameUUIDFromBytes(id.toString().getBytes(UTF_8)) + "_";
  }

  /**
   * Returns the pasts that wait for the queues that a test accepts. One that is damaged is set
   * aside.
   */
  public List<Letter> collect(Predicate<QueueId> watched) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    List<Letter> letters = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(each -> each.toString().endsWith(ENDING)).sorted().toList()) {
        try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
          QueueId id = QueueId.parse(new String(in.readNBytes(in.readInt() & 0xffff), UTF_8));
          if (watched.test(id)) {
            letters.add(new Letter(id, ModelCodec.decode(in.readAllBytes()), file));
          }
        } catch (EOFException | UncheckedIOException e) {
          Log.warn(file + " is damaged, and was set aside: import that queue's past again");
          Files.move(file, Path.of(file + ".damaged"), StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
    return letters;
  }
}
