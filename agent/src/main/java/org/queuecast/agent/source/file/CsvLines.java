package org.queuecast.agent.source.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into rows of cells. Until the first quote a line is only split, which is several times
 * quicker than parsing. From there on, Commons CSV reads it.
 */
final class CsvLines {
  private final BufferedReader text;
  private final char delimiter;
  private final int longestLine;
  private long plainLines;
  private @Nullable CSVParser parser;

  CsvLines(BufferedReader text, char delimiter, int longestLine) {
    this.text = text;
    this.delimiter = delimiter;
    this.longestLine = longestLine;
  }

  /** Returns the next row's cells with no spaces around them, or null at the end. */
  @Nullable List<String> next() throws IOException {
    if (parser == null) {
      text.mark(longestLine);
      String line = text.readLine();
      if (line == null) {
        return null;
      }
      if (line.indexOf('"') < 0) {
        plainLines++;
        return split(line);
      }
      text.reset();
      parser =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(delimiter)
              .setIgnoreSurroundingSpaces(true)
              .setTrailingData(true)
              .setLenientEof(true)
              .get()
              .parse(text);
    }
    try {
      Iterator<CSVRecord> records = parser.iterator();
      return records.hasNext() ? Arrays.asList(records.next().values()) : null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int to = line.indexOf(delimiter); to >= 0; to = line.indexOf(delimiter, from)) {
      cells.add(line.substring(from, to).strip());
      from = to + 1;
    }
    cells.add(line.substring(from).strip());
    return cells;
  }

  /** Returns how many lines have been read. */
  long count() {
    return plainLines + (parser == null ? 0 : parser.getCurrentLineNumber());
  }
}
