package org.queuecast.agent.source.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.csv.CSVFormat;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.source.file.export.Limits;

/** Turns the first sheet of an Excel workbook into CSV, so that one reader serves both. */
final class Workbook {
  private Workbook() {}

  static String toCsv(InputStream in, String file) throws IOException {
    byte[] zipped = Limits.readAll(in, file);
    try {
      boolean styled = survey(zipped, file);
      try (ReadableWorkbook book =
              new ReadableWorkbook(
                  new ByteArrayInputStream(zipped), new ReadingOptions(styled, true));
          Stream<Row> rows = book.getFirstSheet().openStream()) {
        return rows.map(row -> CSVFormat.DEFAULT.format(row.stream().map(Workbook::text).toArray()))
            .collect(Collectors.joining("\n", "", "\n"));
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file
              + ": is a ZIP archive, but no whole Excel workbook: save it as .xlsx or CSV, or"
              + " unpack it");
    }
  }

  /**
   * Returns whether it has styles, which tell dates from numbers. It checks the size too, as the
   * library would unpack any.
   */
  private static boolean survey(byte[] zipped, String file) throws IOException {
    long bytes = 0;
    boolean styled = false;
    try (ZipInputStream parts = new ZipInputStream(new ByteArrayInputStream(zipped))) {
      for (ZipEntry part = parts.getNextEntry(); part != null; part = parts.getNextEntry()) {
        styled |= part.getName().endsWith("styles.xml");
        for (long skipped = parts.skip(1 << 20); skipped > 0; skipped = parts.skip(1 << 20)) {
          bytes += skipped;
          Limits.check(bytes / 16, file);
        }
      }
    }
    return styled;
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getRawValue() == null) {
      return "";
    }
    String format =
        String.valueOf(cell.getDataFormatString()).replaceAll("\"[^\"]*\"|\\[[^]]*]", "");
    if (cell.getType() == CellType.NUMBER && format.matches("(?i).*(yy|dd|h:mm).*")) {
      return cell.asDate().plusNanos(500_000_000).withNano(0).toString();
    }
    return cell.getType() == CellType.STRING ? cell.asString() : cell.getRawValue();
  }
}
