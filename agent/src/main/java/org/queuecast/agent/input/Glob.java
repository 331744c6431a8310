package org.queuecast.agent.input;

/** A pattern in which * stands for any text and ? for one character. */
public record Glob(String pattern) {
  /** Returns whether the whole of a text matches. */
  public boolean matches(String text) {
    int at = 0;
    int star = -1;
    int resume = 0;
    for (int k = 0; k < text.length(); ) {
      if (at < pattern.length() && pattern.charAt(at) == '*') {
        star = at++;
        resume = k;
      } else if (at < pattern.length()
          && (pattern.charAt(at) == '?' || pattern.charAt(at) == text.charAt(k))) {
        at++;
        k++;
      } else if (star >= 0) {
        at = star + 1;
        k = ++resume;
      } else {
        return false;
      }
    }
    return pattern.substring(at).chars().allMatch(c -> c == '*');
  }

  /**
   * Returns a pattern for a name, as YAML. A question mark stands for each character that YAML
   * cannot hold.
   */
  public static String quoted(String name) {
    return Json.write(name.replaceAll("[\\p{Cc}\\u2028\\u2029\\u00a0]", "?"));
  }
}
