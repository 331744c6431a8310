package org.queuecast.agent.sink.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.ZoneId;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Text;

/** Assembles self-contained pages from the bundled templates, styles and scripts. */
public final class Pages {
  private static final Pattern SLOT = Pattern.compile("\\{\\{([\\w.]+)}}");

  /** The files of uPlot, in its jar. */
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private Pages() {}

  /** Returns the content security policy that lets a page run its one script, and nothing else. */
  static String policy(String page) {
    String script =
        page.substring(
            page.indexOf("<script>") + "<script>".length(), page.lastIndexOf("</script>"));
    try {
      return "frame-ancestors 'self'; default-src 'none'; connect-src 'self'; img-src data:;"
          + " style-src 'unsafe-inline'; script-src 'sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)))
          + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns the agent's page, which fetches its data. */
  public static String live() {
    return fill("queues.html", Map.of("data", "null", "body", ""));
  }

  /** Returns the same page with its data and a summary inside it. */
  public static String recorded(Object snapshot, String summaryHtml) {
    return fill("queues.html", Map.of("data", script(snapshot), "body", summaryHtml));
  }

  /**
   * Fills each {{slot}} with a value, or else with the bundled file of that name. Filled text is
   * not searched again.
   */
  public static String fill(String template, Map<String, String> values) {
    return SLOT.matcher(Text.resource("page/" + template))
        .replaceAll(
            slot ->
                Matcher.quoteReplacement(
                    Optional.ofNullable(
                            slot.group(1).equals("zone")
                                ? script(ZoneId.systemDefault().getId())
                                : values.get(slot.group(1)))
                        .orElseGet(
                            () ->
                                Text.resource(
                                    (slot.group(1).startsWith("uPlot") ? UPLOT : "page/")
                                        + slot.group(1)))));
  }

  /** Returns JSON that cannot end the script element around it. */
  public static String script(Object data) {
    return Json.write(data).replace("<", "\\u003c");
  }
}
