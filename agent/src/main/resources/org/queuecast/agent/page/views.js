// Draws the fleet and one queue from the API's data.
const byId = id => document.getElementById(id);
const percent = share => !Number.isFinite(share) ? "–" : share > 0 && share < 1e-4 ? "<0.01%" : Number((100 * share).toPrecision(share < 0.995 ? 2 : 3)) + "%";
const chance = p => p >= 0.995 ? ">99%" : p < 0.005 ? "<1%" : Math.round(100 * p) + "%";
const duration = s => !Number.isFinite(s) ? "–" : s < 1 ? short(s < 1e-6 ? 0 : s * 1000) + " ms" : s < 120 ? short(s) + " s" : s < 7200 ? short(s / 60) + " min" : short(s / 3600) + " h";
const packets = count => Number.isFinite(count) ? short(count < 10 ? Math.round(count * 10) / 10 : Math.round(count)) : "–";
const signed = skill => Number.isFinite(skill) ? (skill >= 0 ? "+" : "") + Math.max(-9.99, skill).toFixed(2) : "–";

function rate(bits) {
  if (!Number.isFinite(bits)) return "–";
  const power = Math.max(0, Math.min(4, Math.floor(Math.log10(bits * 1.0005) / 3)));
  return `${short(bits < 1 ? 0 : bits / 1000 ** power)} ${["", "k", "M", "G", "T"][power]}bit/s`;
}

function table(header, rows) {
  const cell = tag => value => value instanceof Element ? value : element(tag, {}, value);
  return element("table", {}, element("tr", {}, ...header.map(cell("th"))), ...rows.map(row => row instanceof Element ? row : element("tr", {}, ...row.map(cell("td")))));
}

function verdict(score) {
  if (!score || score.outcomes < 20) return "too early";
  if (score.skill === undefined) return "nothing happened";
  return score.skill > 0.02 ? "better" : "no better";
}

function drawFleet(fleet, chosenId) {
  const newest = Math.max(...fleet.queues.map(queue => queue.time));
  const wide = (tag, text) => element(tag, { class: "wide" }, text);
  const horizons = (fleet.queues[0]?.forecasts ?? []).slice(0, 3).map(forecast => forecast.horizon);
  const rows = fleet.queues.map(queue => {
    const stale = newest - queue.time > 30 + 3 * queue.measurement.seconds;
    const chances = horizons.map((horizon, k) => {
      const forecast = queue.forecasts[k];
      return !forecast ? element("td", {}) : element("td", { class: "chance", style: `--p:${100 * forecast.loss_probability}%` },
        chance(forecast.loss_probability) + (forecast.horizon === horizon ? "" : ` in ${forecast.horizon}`));
    });
    return element("tr", { "data-id": queue.id, class: (queue.id === chosenId ? "chosen " : "") + (stale ? "stale" : "") },
      element("td", {}, element("a", { href: "#" + encodeURIComponent(queue.id) }, queue.name), " ", element("span", { class: "faint" }, queue.source + (stale ? " (silent)" : ""))),
      ...chances, wide("td", percent(queue.measurement.load)), wide("td", packets(queue.measurement.queue_packets)),
      wide("td", duration(queue.measurement.delay)), wide("td", packets(queue.measurement.dropped / queue.measurement.seconds)));
  });
  const header = ["Queue, by risk", ...horizons.map(horizon => `Loss in ${horizon}`), ...["Load", "Queue", "Delay", "Drops/s"].map(text => wide("th", text))];
  byId("fleet").replaceChildren(rows.length ? table(header, rows) : element("p", {}, "No queues to show yet."));
}

function drawNotices(fleet) {
  const notices = [
    ...fleet.alerts.map(alert => [alert.severity, `${alert.rule}, at ${new Date(alert.starts_at).toLocaleTimeString("en-GB")}: ${alert.message}`]),
    ...fleet.sources.filter(source => source.problem).map(source => ["critical", `${source.name}: ${source.problem}`]),
    ...fleet.problems.map(problem => ["critical", problem])];
  if (notices.length > 6) notices.splice(5, Infinity, ["", `and ${notices.length - 5} more`]);
  byId("notices").replaceChildren(...notices.map(([severity, text]) => element("p", { class: severity === "critical" ? "warning critical" : "warning" }, text)));
  byId("simulated").hidden = !fleet.sources.some(source => source.simulated);
}

function drawQueue(queue, horizon) {
  const forecast = queue.forecasts.find(each => each.horizon === horizon), fit = queue.fit;
  byId("name").textContent = queue.id;
  byId("outlook").textContent = `${chance(forecast.loss_probability)} chance of loss within ${duration(forecast.horizon_seconds)}, about ${packets(forecast.expected_losses)} packets. `
    + `Delay then: about ${duration(forecast.delay_mean)}, and 95% sure under ${duration(forecast.delay_p95)}.`;
  byId("caveats").textContent = [
    verdict(queue.scores.find(score => score.horizon === horizon)) === "no better" && "At this horizon the forecast has been no better than a moving average.",
    forecast.inferred && "The samples do not show the queue move, so queue and delay are inferred from discards.",
    forecast.incomplete && "The source missed packets.",
    !fit.link_known && "The link rate is a guess.",
    !fit.buffer_known && "The buffer is a guess."].filter(Boolean).join(" ");

  const likeliest = Math.max(...queue.phases.map(phase => phase.belief));
  byId("phases").replaceChildren(...queue.phases.map(phase => {
    const load = phase.bps / fit.link_bps, now = queue.phases.length > 1 && phase.belief === likeliest;
    const name = load > 1.02 ? "Overload" : load > 0.85 ? "Saturated" : load > 0.4 ? "Busy" : load > 0.05 ? "Light" : "Quiet";
    const when = queue.phases.length > 1 ? `${percent(phase.share)} of the time, in spells of ${duration(phase.mean_seconds)}`
      : fit.poisson ? "steady and Poisson: a plain M/M/1 queue" : "steady";
    return element("li", { class: now ? "now" : "" }, `${name}, ${percent(load)} of the link: ${when}${now ? " (lately)" : ""}`);
  }));
  byId("link").textContent = `The link sends ${rate(fit.link_bps)} and holds ${packets(fit.buffer_packets)} packets of ${Math.round(fit.packet_bytes)} bytes${fit.drops_early ? ", but drops before it is full" : ""}.`;
  byId("scores").replaceChildren(table(["Horizon", "P(loss)", "Losses", "Queue", "Verdict"], queue.scores.map(score =>
    [score.horizon, ...[score.loss_probability_skill, score.losses_skill, score.queue_skill].map(skill => score.outcomes < 20 ? "–" : signed(skill)), verdict(score)])));
  byId("models").hidden = !queue.classes.length;
  byId("classes").replaceChildren(table(["Model and class", "Share", "Loss", "Delay", "Throughput"], queue.classes.map(each =>
    [`${each.model} ${each.class}` + (each.retry_rate >= 0 ? `: ${short(each.retry_rate)} retries/s` : "") + (each.instability > 0.01 ? ` (${percent(each.instability)} unstable)` : ""),
      percent(each.share), percent(each.loss_ratio), duration(each.delay_mean), rate(each.throughput_bps)])));
}

// Past forecasts are drawn at the time that they were about, so that they lie over their outcomes.
function drawCharts(queue, past, horizon) {
  const made = past.forecasts.find(each => each.horizon === horizon) ?? {}, seconds = made.horizon_seconds ?? 0;
  const common = { clock: !recorded, across: recorded ? "seconds" : "", now: recorded ? undefined : queue.time, fromZero: true };
  const usualStep = (past.time.at(-1) - past.time[0]) / past.time.length;
  const line = (name, values, shift, more) => {
    const x = [], y = [];
    past.time.forEach((time, k) => {
      if (k > 0 && time - past.time[k - 1] > 5 * usualStep + 5) { x.push(time + shift); y.push(null); }
      if (time + shift <= queue.time + 1e-6) { x.push(time + shift); y.push(values?.[k]); }
    });
    return { name, x, y, ...more };
  };
  const ahead = (name, first, value, more) => ({ name, x: [queue.time, ...queue.forecasts.map(each => queue.time + each.horizon_seconds)], y: [first ?? value(queue.forecasts[0]), ...queue.forecasts.map(value)], ...more });
  const now = queue.measurement.queue_packets;
  plot(byId("queue-chart"), { ...common, title: "Queue, in packets", lines: [
    line("95% sure under", made.queue_p95, seconds, { colour: 1, area: 0.14 }), ahead("", now, each => each.queue_p95, { colour: 1, area: 0.28 }),
    line(`forecast ${horizon} before`, made.queue_mean, seconds, { colour: 1 }), ahead("", now, each => each.queue_mean, { colour: 1, dashed: true }),
    line("measured", past.queue_packets, 0, { colour: 0 })] });
  plot(byId("drops-chart"), { ...common, title: "Drops per second", lines: [
    line("dropped", past.drops_per_second, 0, { colour: 3, area: 0.5 }),
    line(`expected over ${horizon}`, made.expected_losses?.map(count => count === null ? null : count / seconds), seconds / 2, { colour: 1 }),
    ahead("", undefined, each => each.expected_losses / each.horizon_seconds, { colour: 1, dashed: true })] });
  plot(byId("chance-chart"), { ...common, now: undefined, format: percent, title: `Chance of loss in the next ${horizon}`, lines: [
    line("packets were dropped", past.drops_per_second.map(drops => drops > 0 ? 1 : 0), 0, { colour: 3, area: 0.16 }),
    line("forecast", made.loss_probability, 0, { colour: 1 })] });
  plot(byId("load-chart"), { ...common, format: percent, title: "Offered load, as a share of the link", lines: [
    line("measured", past.load, 0, { colour: 0 }), ahead("expected mean", undefined, each => each.load, { colour: 1, dashed: true })] });
}

function drawWhatIf({ now, after }) {
  const row = (name, result) => [name, percent(result.model_loss_ratio), duration(result.model_mean_delay), duration(result.model_p99_delay), rate(result.model_throughput)];
  byId("tried").replaceChildren(table(["", "Loss", "Mean delay", "p99 delay", "Throughput"], [row("Now", now), row("After", after)]));
}
