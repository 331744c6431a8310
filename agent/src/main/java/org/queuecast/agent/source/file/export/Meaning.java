package org.queuecast.agent.source.file.export;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.queuecast.agent.sample.Direction;
import org.queuecast.agent.source.convention.Convention;
import org.queuecast.agent.source.convention.Conventions;

/**
 * What a column holds, by its name.
 *
 * @param column the column
 * @param counts what it counts
 * @param direction which way, if its name says
 * @param port the rest of its name, which tells it from other ports' columns
 * @param tool the convention that it follows, if any
 * @param namesBytes whether its name says that it counts bytes
 */
record Meaning(
    Column column,
    Counts counts,
    Optional<Direction> direction,
    String port,
    Optional<Convention> tool,
    boolean namesBytes) {
  private static final Pattern WORD = Pattern.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\\d+");

  /** PRTG's forms of one channel, and units, which do not tell ports apart. */
  private static final Pattern NO_PORT =
      Pattern.compile("(?i)\\((speed|volume)\\)|\\b(traffic|average|avg|mean)\\b|\\(\\)");

  /** What a column may count. */
  enum Counts {
    BYTES,
    PACKETS,
    DROPS,
    OTHER
  }

  /** Returns the meaning of a column in a file whose name, less its extension, is given. */
  static Meaning of(Column column, String fileStem, Conventions conventions) {
    for (Convention tool : conventions.tools()) {
      for (Map.Entry<Direction, Convention.Side> entry : tool.sides().entrySet()) {
        Convention.Side side = entry.getValue();
        Map<Counts, List<String>> names =
            Map.of(
                Counts.BYTES,
                side.bytes(),
                Counts.PACKETS,
                side.packets(),
                Counts.DROPS,
                List.of(side.drops()));
        for (Counts counts : fileStem.endsWith(side.file()) ? names.keySet() : Set.<Counts>of()) {
          for (String name : requireNonNull(names.get(counts))) {
            int at = column.name().length() - name.length();
            if (!name.isEmpty()
                && column.name().regionMatches(true, at, name, 0, name.length())
                && (at == 0 || !Character.isLetterOrDigit(column.name().charAt(at - 1)))) {
              return new Meaning(
                  column,
                  counts,
                  Optional.of(entry.getKey()),
                  tidy(column.name().substring(0, at)),
                  Optional.of(tool),
                  counts == Counts.BYTES);
            }
          }
        }
      }
    }
    return byWords(column, conventions);
  }

  private static Meaning byWords(Column column, Conventions conventions) {
    // LibreNMS and the MIBs run their words together.
    String name =
        column
            .name()
            .replaceAll(
                "(?i)^(in|out)(?=octets|errors|discards|n?ucast|broadcast|multicast|unknown)",
                "$1 ")
            .replaceAll("(?i)if[ _]?(hc)?[ _]?(in|out)(?=[a-z]{5})", " $2 ");
    List<MatchResult> words = WORD.matcher(name).results().toList();
    Function<String, Optional<MatchResult>> last =
        meaning ->
            words.stream()
                .filter(word -> conventions.means(meaning, word.group().toLowerCase(Locale.ROOT)))
                .reduce((earlier, later) -> later);
    Predicate<String> has = meaning -> last.apply(meaning).isPresent();
    // A port's own name may hold such a word, as "uplink to Max", where a column's begins or ends
    // with it.
    Predicate<MatchResult> atEdge =
        word -> word.start() == 0 || words.indexOf(word) >= words.size() - 3;
    Counts counts =
        last.apply("other").filter(atEdge).isPresent()
                || has.test("part")
                || name.matches("(?i)(.*\\W)?(if|port )?(high)?speed|%.*|.*%")
            ? Counts.OTHER
            : has.test("drops")
                ? Counts.DROPS
                : has.test("packets") ? Counts.PACKETS : Counts.BYTES;
    Optional<Direction> direction =
        Arrays.stream(Direction.values())
            .filter(each -> has.test(each.label()))
            .max(Comparator.comparingInt(each -> last.apply(each.label()).orElseThrow().start()));
    String port =
        direction
            .flatMap(each -> last.apply(each.label()))
            .map(word -> name.substring(0, word.start()) + " " + name.substring(word.end()))
            .orElse(name);
    return new Meaning(column, counts, direction, tidy(port), Optional.empty(), has.test("bytes"));
  }

  private static String tidy(String port) {
    return NO_PORT
        .matcher(port)
        .replaceAll("")
        .replaceAll("^[\\s._:-]+|[\\s._:-]+$", "")
        .replaceAll("\\s+", " ");
  }

  boolean inbound() {
    return direction.equals(Optional.of(Direction.INBOUND));
  }

  String name() {
    return column.name();
  }
}
