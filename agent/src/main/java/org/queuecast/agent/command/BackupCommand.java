package org.queuecast.agent.command;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.runtime.config.ConfigFile;
import org.queuecast.agent.sink.history.Backup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code backup} command. */
@Command(
    description = "Copy the history and the models, even while the agent runs.",
    footer = {
      "  queuecast backup /backups/queuecast --data /var/lib/queuecast",
      "",
      "To restore, give the copy to 'run' as its --data folder."
    })
final class BackupCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FOLDER",
      description = "Where the copy goes. An earlier copy there is replaced.")
  private Path folder;

  @Option(names = "--config", paramLabel = "FILE", description = "The agent's config.")
  private @Nullable Path configFile;

  @Option(names = "--data", paramLabel = "DIR", description = "The agent's history folder.")
  private @Nullable Path data;

  @Override
  public Integer call() throws IOException {
    Path from =
        data != null ? data : ConfigFile.read(Optional.ofNullable(configFile), Map.of()).data();
    try {
      Backup.write(from, folder);
    } catch (FileSystemException e) {
      throw BadInputException.of(folder, e);
    }
    System.out.println(Words.printable(folder + " holds a copy of " + from));
    return 0;
  }
}
