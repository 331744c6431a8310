package org.queuecast.agent.source.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CsvLinesTest {
  private static final List<String> PIECES =
      List.of("1", "2.5", "x", "#", " ", "\t", ",", ",", ";", "\n", "\r\n", "\r", "\u00a0");

  @Test
  void splitsPlainLinesAsTheParserWould() throws IOException {
    Random random = new Random(1);
    for (int k = 0; k < 5000; k++) {
      String text = pieces(random) + (random.nextBoolean() ? "\"a,\nb\"" : "") + pieces(random);
      char delimiter = ",;\t| ".charAt(random.nextInt(5));
      // A quote in the first line hands all the rest to the parser.
      assertThat(rows("first\n" + text, delimiter))
          .as(text)
          .isEqualTo(rows("\"first\"\n" + text, delimiter));
    }
  }

  @Test
  void countsTheLinesWithinQuotes() throws IOException {
    assertThat(rows("a, b\r\n\r\n\"c,\nd\",e\r\nf,g", ','))
        .containsExactly("1 a/b", "4 c,\nd/e", "5 f/g");
  }

  private static String pieces(Random random) {
    return random
        .ints(random.nextInt(12), 0, PIECES.size())
        .mapToObj(PIECES::get)
        .collect(Collectors.joining());
  }

  private static List<String> rows(String text, char delimiter) throws IOException {
    CsvLines lines = new CsvLines(new BufferedReader(new StringReader(text)), delimiter, 1000);
    List<String> rows = new ArrayList<>();
    for (List<String> cells = lines.next(); cells != null; cells = lines.next()) {
      if (!String.join("", cells).isBlank()) {
        rows.add(lines.count() + " " + String.join("/", cells));
      }
    }
    return rows;
  }
}
