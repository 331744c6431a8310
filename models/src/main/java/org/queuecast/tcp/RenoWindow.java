package org.queuecast.tcp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The probability distribution of one Reno sender's state, which changes once a round trip.
 *
 * <p>A round without loss doubles the window below the threshold, and adds one above it. One loss
 * halves a window of 4 or more, and two quarter a window of 10 or more: these are the cases in
 * which three duplicate acknowledgements arrive. Any other loss is a time-out, which doubles on
 * each repeat.
 */
final class RenoWindow {
  private static final int MOST_BACKOFFS = 6;

  /** RFC 5348's stand-in for the retransmission timer, in round trips. */
  private static final double TIMEOUT_ROUNDS = 4;

  /**
   * A threshold of 0 means congestion avoidance. With a backoff above 0 the sender waits, then
   * resends one packet.
   */
  private record State(int window, int threshold, int backoff) {}

  private static final int CLEAN = 0;
  private static final int ONE_LOSS = 1;
  private static final int TWO_LOSSES = 2;
  private static final int TIMEOUT = 3;

  private final List<State> states = new ArrayList<>();
  private final List<int[]> successors = new ArrayList<>();
  private final int largestWindow;
  private double[] chances;
  private double[] next;

  RenoWindow(int initialWindow, int largestWindow) {
    this.largestWindow = largestWindow;
    Map<State, Integer> numbers = new HashMap<>();
    Function<State, Integer> number =
        state -> {
          states.add(state);
          return states.size() - 1;
        };
    numbers.computeIfAbsent(sending(initialWindow, largestWindow), number);
    for (int k = 0; k < states.size(); k++) {
      successors.add(
          after(states.get(k)).stream()
              .mapToInt(state -> numbers.computeIfAbsent(state, number))
              .toArray());
    }
    chances = new double[states.size()];
    next = new double[states.size()];
    chances[0] = 1;
  }

  private State sending(int window, int threshold) {
    int held = Math.min(window, largestWindow);
    return new State(held, held < threshold ? threshold : 0, 0);
  }

  private List<State> after(State state) {
    int window = state.window();
    int half = Math.max(2, window / 2);
    boolean waiting = state.backoff() > 0;
    State clean =
        sending(
            state.threshold() > 0 ? Math.min(2 * window, state.threshold()) : window + 1,
            state.threshold());
    State timeout = new State(1, half, waiting ? Math.min(MOST_BACKOFFS, state.backoff() + 1) : 1);
    return List.of(
        clean,
        window >= 4 ? sending(half, 0) : timeout,
        window >= 10 ? sending(window / 4, 0) : timeout,
        timeout);
  }

  int size() {
    return states.size();
  }

  /**
   * Returns the mean packets sent in a second. The access link needs {@code packetSeconds} for
   * each.
   */
  double packetsPerSecond(double roundTrip, double packetSeconds) {
    double rate = 0;
    for (int k = 0; k < chances.length; k++) {
      rate +=
          chances[k] * states.get(k).window() / duration(states.get(k), roundTrip, packetSeconds);
    }
    return rate;
  }

  /**
   * Lets a time pass in which each packet is lost with the given chance. Rounds end at a constant
   * rate.
   */
  void advance(double seconds, double loss, double roundTrip, double packetSeconds) {
    System.arraycopy(chances, 0, next, 0, next.length);
    double stay = Math.max(1 - loss, 1e-9);
    for (int k = 0; k < chances.length; k++) {
      if (chances[k] < 1e-14) {
        continue;
      }
      int window = states.get(k).window();
      double ending =
          chances[k] * Math.min(1, seconds / duration(states.get(k), roundTrip, packetSeconds));
      double none = Math.pow(stay, window);
      double one = none * window * (1 - stay) / stay;
      double two = one * (window - 1) / 2 * (1 - stay) / stay;
      int[] to = successors.get(k);
      next[k] -= ending;
      next[to[CLEAN]] += ending * none;
      next[to[ONE_LOSS]] += ending * one;
      next[to[TWO_LOSSES]] += ending * two;
      next[to[TIMEOUT]] += ending * Math.max(0, 1 - none - one - two);
    }
    double[] old = chances;
    chances = next;
    next = old;
  }

  private static double duration(State state, double roundTrip, double packetSeconds) {
    if (state.backoff() == 0) {
      return Math.max(roundTrip, state.window() * packetSeconds);
    }
    // The wait for the timer ends with the resent packet.
    return TIMEOUT_ROUNDS * roundTrip * (1 << (state.backoff() - 1));
  }
}
