package org.queuecast.agent.source.convention;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.queuecast.agent.input.Node;
import org.queuecast.agent.input.Text;
import org.queuecast.agent.input.YamlFile;

/**
 * The table of conventions, and the plain words that tell a column's meaning where no tool's name
 * fits.
 *
 * @param tools the user's conventions, and then the built-in ones
 * @param words by meaning, the words that tell it
 */
public record Conventions(List<Convention> tools, Map<String, Set<String>> words) {
  /** The config key. */
  public static final String KEY = "conventions";

  /** Those that are built in. */
  public static final Conventions USUAL = builtIn();

  private static Conventions builtIn() {
    Node root =
        YamlFile.parse("conventions.yaml", Text.resource("source/convention/conventions.yaml"));
    Map<String, Set<String>> words = new HashMap<>();
    root.get("words")
        .entries()
        .forEach((meaning, list) -> words.put(meaning, Set.of(list.text().split(" "))));
    return new Conventions(
        root.get("tools").items().stream().map(Convention::read).toList(), words);
  }

  /** Returns the built-in conventions with those of a config. */
  public static Conventions read(Node root) {
    return new Conventions(
        root.get(KEY).overriding(USUAL.tools, Convention::name, Convention::read).stream()
            .sorted(Comparator.comparing(USUAL.tools::contains))
            .toList(),
        USUAL.words);
  }

  /** Returns whether a word, in lower case, has a meaning such as "outbound" or "drops". */
  public boolean means(String meaning, String word) {
    return words.getOrDefault(meaning, Set.of()).contains(word);
  }
}
