package org.queuecast.agent.sink.alert;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HabitTest {
  /** Each firing is told (T), told as a habit (H), or kept to the page (-). */
  @ParameterizedTest
  @CsvSource({
    "every evening, 20 44.5 67 92 116 140 164 188 212, TTH------",
    "and then one morning, 20 44 68 92 105, TTH-T",
    "and again after a quiet fortnight, 20 44 68 92 428 452 476, TTH-TTH",
    "all the time, 1 1.5 2 2.5 3 3.5 4, TTH----",
    "at odd times, 3 38 70 130 206, TTTTT"
  })
  void aHabitIsNewsOnce(String story, String hours, String expected) {
    Habit habit = Habit.NONE;
    List<String> heard = new ArrayList<>();
    for (String hour : hours.split(" ")) {
      Habit.Verdict verdict =
          habit.judge(3600 * Double.parseDouble(hour), Concern.CONGESTION_AHEAD);
      heard.add(verdict.routine() ? "-" : verdict.remark().isEmpty() ? "T" : "H");
      habit = verdict.next();
    }
    assertThat(String.join("", heard)).as(story).isEqualTo(expected);
  }
}
