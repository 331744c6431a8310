package org.queuecast.agent.command.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.queuecast.agent.advice.MeterAdvice;
import org.queuecast.agent.advice.Question;
import org.queuecast.agent.command.document.Document;
import org.queuecast.agent.input.Json;
import org.queuecast.agent.input.Words;

/** Writes the token buckets. */
final class MeterSection {
  private MeterSection() {}

  static Map<String, Object> write(Sheet sheet) {
    Question question = sheet.study().question();
    Document page =
        sheet
            .page()
            .heading(
                "A meter for "
                    + Words.percent(question.greenShare())
                    + " green and at most "
                    + Words.percent(question.redShare())
                    + " red");
    MeterAdvice meter = MeterAdvice.of(sheet.study()).orElse(null);
    if (meter == null) {
      page.say("No rate gives those shares with buckets as deep as the buffer.");
      return Json.object("possible", false);
    }
    Map<String, MeterAdvice.Shares> rows = new LinkedHashMap<>(Map.of("model", meter.model()));
    meter.replayed().ifPresent(shares -> rows.put("replayed", shares));
    page.say(
            "CIR %s and PIR %s, with both burst sizes at %s bytes, the depth of the buffer. A"
                + " policer at the PIR drops the red packets.",
            Words.rate(meter.cir()), Words.rate(meter.pir()), Words.count(meter.burstBytes()))
        .table(
            List.of("", "green", "yellow", "red"),
            List.copyOf(rows.entrySet()),
            row ->
                List.of(
                    row.getKey(),
                    Words.percent(row.getValue().green()),
                    Words.percent(row.getValue().yellow()),
                    Words.percent(row.getValue().red())));
    Map<String, Object> json =
        Json.object(
            "possible",
            true,
            "cir",
            meter.cir(),
            "cbs",
            meter.burstBytes(),
            "pir",
            meter.pir(),
            "pbs",
            meter.burstBytes());
    json.putAll(sheet.show(words -> words.police(meter.pir(), meter.burstBytes())));
    rows.forEach((name, shares) -> json.put(name + "_shares", shares));
    page.note(
        "Model: Wang and Huang's PIR/CIR buckets (RFC 2698), each taken as a queue of its rate and"
            + " depth. Shares are of packets.");
    return json;
  }
}
