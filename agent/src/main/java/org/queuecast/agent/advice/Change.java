package org.queuecast.agent.advice;

/**
 * How to apply a piece of advice. queuecast never runs it.
 *
 * @param apply the command
 * @param undo the command that puts back what is there now, or empty if that is not known
 */
public record Change(String apply, String undo) {
  static final Change NONE = new Change("", "");

  /**
   * Returns both changes. They are undone in the same order, since the later may mend what the
   * earlier overwrites.
   */
  Change then(Change next) {
    return new Change(both(apply, next.apply), both(undo, next.undo));
  }

  private static String both(String first, String second) {
    return first.isEmpty() || second.isEmpty() ? first + second : first + " && " + second;
  }
}
