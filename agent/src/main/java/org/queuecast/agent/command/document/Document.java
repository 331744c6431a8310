package org.queuecast.agent.command.document;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.queuecast.agent.input.Words;
import org.queuecast.agent.sink.web.Pages;

/** A sequence of headings, paragraphs, tables, commands and charts. Charts show only in HTML. */
public final class Document {
  private static final int WIDTH = 100;

  private final String title;
  private final StringBuilder text = new StringBuilder();
  private final StringBuilder html = new StringBuilder();
  private int textEnd = Integer.MAX_VALUE;
  private final List<Object> charts = new ArrayList<>();

  /** Starts an empty document. */
  public Document(String title) {
    this.title = title;
  }

  /** Says whether what follows is for a terminal too, or only for the page. */
  public Document inText(boolean shown) {
    textEnd = shown ? textEnd : Math.min(textEnd, text.length());
    return this;
  }

  /** Starts a section. */
  public Document heading(String words) {
    text.append(text.isEmpty() ? "" : "\n").append(words).append('\n');
    html.append("<h2>").append(escape(words)).append("</h2>\n");
    return this;
  }

  /** Adds a paragraph, formatted as by {@link String#format}. */
  @FormatMethod
  public Document say(String format, Object... values) {
    return paragraph("", String.format(Locale.ROOT, format, values));
  }

  /** Adds an aside, such as a model's assumptions. */
  public Document note(String words) {
    return paragraph("note", words);
  }

  /** Adds a warning. */
  public Document warn(String words) {
    return paragraph("warning", "Warning: " + words);
  }

  private Document paragraph(String style, String words) {
    Matcher line = Pattern.compile("(.{1," + (WIDTH - 2) + "}|\\S+)(?: +|$)").matcher(words);
    while (line.find()) {
      text.append("  ").append(line.group(1)).append('\n');
    }
    html.append("<p class=\"").append(style).append("\">").append(escape(words)).append("</p>\n");
    return this;
  }

  /** Adds a shell command. */
  public Document command(String line) {
    text.append(line.indent(4));
    html.append("<pre>").append(escape(line)).append("</pre>\n");
    return this;
  }

  /** Adds a table whose first row is its header. */
  public Document table(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(k -> rows.stream().mapToInt(row -> row.get(k).length()).max().orElse(0))
            .toArray();
    html.append("<div class=\"scroll\"><table class=\"report\">");
    for (int r = 0; r < rows.size(); r++) {
      html.append("<tr>");
      for (int k = 0; k < widths.length; k++) {
        String cell = rows.get(r).get(k);
        String padding = " ".repeat(widths[k] - cell.length());
        text.append("  ").append(k == 0 ? cell + padding : padding + cell);
        html.append(r == 0 ? "<th>" : "<td data-column=\"" + escape(rows.get(0).get(k)) + "\">")
            .append(escape(cell))
            .append(r == 0 ? "</th>" : "</td>");
      }
      text.append('\n');
      html.append("</tr>\n");
    }
    html.append("</table></div>\n");
    return this;
  }

  /** Adds a table with a row for each item. */
  public <T> Document table(List<String> header, List<T> items, Function<T, List<String>> row) {
    return table(Stream.concat(Stream.of(header), items.stream().map(row)).toList());
  }

  /**
   * Adds charts, side by side where there is room. Each is a {@link Chart}, or a week's outlook.
   */
  public Document charts(List<?> added) {
    html.append("<div class=\"charts\">");
    for (Object chart : added) {
      html.append("<figure data-chart=\"").append(charts.size()).append("\"></figure>");
      charts.add(chart);
    }
    html.append("</div>\n");
    return this;
  }

  /** Returns the document for a terminal. */
  public String text() {
    return Words.printable(text.substring(0, Math.min(textEnd, text.length())));
  }

  /** Returns the document's HTML without a page around it. */
  public String fragment() {
    return html.toString();
  }

  /** Returns the document as a page. */
  public String page() {
    return Pages.fill(
        "document.html",
        Map.of("title", escape(title), "body", fragment(), "data", Pages.script(charts)));
  }

  static String escape(String words) {
    return words
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
