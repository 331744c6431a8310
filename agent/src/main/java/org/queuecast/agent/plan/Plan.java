package org.queuecast.agent.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.queuecast.agent.document.Chart;
import org.queuecast.agent.document.Document;
import org.queuecast.agent.input.BadInputException;
import org.queuecast.agent.input.Words;
import org.queuecast.plan.Setting;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;

/** Answers a question from evidence, in words and as JSON values. It never changes a router. */
public final class Plan {
  private final Document page;
  private final Map<String, Object> json = new LinkedHashMap<>();

  /** Works out every answer. With packets, the open-loop ones are checked on them. */
  public Plan(String subject, Evidence evidence, Question question, Optional<Spool> packets) {
    if (evidence.bitsPerSecond() <= 0) {
      throw new BadInputException(subject + ": has too little traffic to fit");
    }
    page = new Document("queuecast plan: " + subject);
    Study study = new Study(evidence, question, evidence.planner(), packets, page);
    json.put("measured_loss_ratio", evidence.profile().lossRatio());
    json.put("burstiness", study.planner().burstiness());
    List<String> warnings = describeModel(study);
    json.put("warnings", warnings);
    whatIf(study);
    json.putAll(new Sizing(study).answer());
    json.put("red", new RedAdvice(study).answer());
    json.put("meter", MeterAdvice.answer(study));
    json.put("wfq", FlowAdvice.weights(study));
    json.put("tcp", FlowAdvice.tcp(study));
  }

  private List<String> describeModel(Study study) {
    Evidence evidence = study.evidence();
    page.heading("Traffic")
        .say(
            "It offers %s on average, %s of the link, and %s of its packets were dropped.",
            Words.rate(evidence.bitsPerSecond()),
            Words.percent(evidence.bitsPerSecond() / evidence.linkBitsPerSecond()),
            Words.percent(evidence.profile().lossRatio()));
    page.note(
        "Model: Chydzinski's finite MMPP queue with a drop function, on the measured load levels"
            + (evidence.calibrated()
                ? ", with burstiness scaled by "
                    + Words.rounded(study.planner().burstiness(), 2)
                    + " to give the measured loss"
                : "")
            + ". It assumes that the future is like this traffic, and that senders do not slow down"
            + " when they lose packets.");
    List<String> warnings = new ArrayList<>();
    if (evidence.flows().tcpByteShare() > 0.3) {
      warnings.add(
          Words.percent(evidence.flows().tcpByteShare())
              + " of the bytes are TCP, which backs off from loss and fills added capacity. Expect"
              + " less loss than shown on a slower link, and more on a faster one.");
    }
    if (study.packets().isEmpty() && evidence.flows().classes().isEmpty()) {
      warnings.add(
          "counters do not show whether the traffic is TCP, which would fill added capacity.");
    }
    if (evidence.fit().burstsInferred()) {
      warnings.add("the samples are too slow to show bursts, so delays are inferred.");
    }
    if (evidence.fit().dropsEarly()) {
      warnings.add("this queue drops before it is full, but the model of it is drop-tail.");
    } else if (!evidence.calibrated()) {
      warnings.add("too few drops were measured to check the model against.");
    }
    if (!evidence.fit().bufferKnown()) {
      warnings.add("the buffer is a guess: declare it.");
    }
    warnings.forEach(page::warn);
    return warnings;
  }

  private void whatIf(Study study) {
    Question question = study.question();
    Setting now = study.evidence().now();
    double rate =
        question.trial().orElse(new Link(now.linkBitsPerSecond(), Buffer.UNKNOWN)).bitsPerSecond();
    Buffer tried = question.trial().buffer();
    Setting changed =
        now.withRate(rate)
            .withBuffer(tried.known() ? study.evidence().packets(tried, rate) : now.bufferPackets())
            .withLoad(question.loadFactor());
    Setting after = question.drop().map(changed::withDrop).orElse(changed);
    Map<String, Setting> settings = new LinkedHashMap<>(Map.of("now", now));
    if (!after.equals(now)) {
      settings.put("after", after);
    }
    page.heading(
        after.equals(now)
            ? "Now"
            : "What if"
                + (after.loadFactor() == 1
                    ? ""
                    : ", at " + Words.rounded(after.loadFactor(), 3) + " times the load"));
    study.tabulate(settings);
    if (!after.equals(now) && question.drop().isEmpty()) {
      page.command(study.shaper(after));
    }
    json.put("now", study.figures(now));
    json.put("after", study.figures(after));
    List<Double> factors =
        IntStream.rangeClosed(-6, 6).mapToObj(k -> Math.pow(2, k / 6.0)).toList();
    page.charts(
        List.of(
            chart(
                study,
                "Mbit/s",
                factors.stream().map(factor -> factor * now.linkBitsPerSecond() / 1e6).toList(),
                megabits -> now.withRate(megabits * 1e6),
                "Loss ratio against link rate"),
            chart(
                study,
                "packets",
                factors.stream()
                    .map(factor -> Math.ceil(factor * factor * now.bufferPackets()))
                    .distinct()
                    .toList(),
                now::withBuffer,
                "Loss ratio against buffer")));
  }

  private static Chart chart(
      Study study,
      String unit,
      List<Double> values,
      DoubleFunction<Setting> setting,
      String title) {
    List<Chart.Line> lines =
        new ArrayList<>(
            List.of(
                Chart.Line.of(
                    "model",
                    values,
                    value ->
                        Math.max(
                            1e-7, study.planner().evaluate(setting.apply(value)).lossRatio()))));
    if (study.packets().isPresent()) {
      lines.add(
          Chart.Line.of(
              "replayed",
              values,
              value -> study.replay(setting.apply(value)).orElseThrow().lossRatio()));
    }
    return new Chart(title, unit, true, lines);
  }

  /** Returns the answers in words. */
  public Document document() {
    return page;
  }

  /** Returns the answers as JSON values. */
  public Map<String, Object> toMap() {
    return json;
  }
}
