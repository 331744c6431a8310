package org.queuecast.agent.command.plan;

import java.util.Map;
import org.queuecast.agent.advice.AqmAdvice;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;

/** Writes the advice against a standing queue. */
final class AqmSection {
  private AqmSection() {}

  static Map<String, Object> write(Sheet sheet) {
    AqmAdvice advice = AqmAdvice.of(sheet.study()).orElse(null);
    if (advice == null) {
      return Json.object(
          "possible", false, "reason", "No queue is seen to stand in an unmanaged buffer.");
    }
    boolean elastic = sheet.study().senders().elastic();
    sheet
        .page()
        .heading("A standing queue")
        .say(
            "Packets wait over %s for most of the time. With fq_codel, expect a mean delay of %s,"
                + " and %s of packets dropped or marked%s.",
            Words.duration(sheet.study().senders().standingSeconds()),
            Words.duration(advice.meanDelaySeconds()),
            Words.percent(advice.lossRatio()),
            elastic ? " to steer TCP" : ", since these senders do not slow down");
    Map<String, Object> json =
        Json.object(
            "possible",
            true,
            "standing_delay",
            sheet.study().senders().standingSeconds(),
            "target",
            advice.targetSeconds(),
            "model_mean_delay",
            advice.meanDelaySeconds(),
            "model_loss_ratio",
            advice.lossRatio());
    json.putAll(sheet.show(words -> words.manage(advice)));
    return json;
  }
}
