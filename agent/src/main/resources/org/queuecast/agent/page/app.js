// Keeps the page's state, and fetches it from the agent unless it was recorded.
const state = { queue: null, past: null, pastKey: "", pastAt: 0, week: null, weekAt: 0, trial: 0 };

async function ask(route, parameters) {
  const response = await fetch(new URL(`api/${route}?${new URLSearchParams(parameters)}`, location.origin + location.pathname));
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response.json();
}

function show() {
  byId("queue").hidden = !state.queue;
  if (!state.queue) return;
  const select = byId("horizon"), horizons = state.queue.forecasts.map(forecast => forecast.horizon);
  if ([...select.options].map(option => option.value).join() !== horizons.join()) {
    select.replaceChildren(...horizons.map((horizon, k) => element("option", { value: horizon }, duration(state.queue.forecasts[k].horizon_seconds))));
    select.selectedIndex = recorded || horizons.length < 3 ? 0 : 1;
  }
  drawQueue(state.queue, select.value);
  const origin = recorded ? recorded.origin : 0;
  drawWeek(state.week, origin !== undefined);
  if (state.past) drawCharts(state.queue, state.past, select.value, origin);
}

async function tryOut() {
  const factor = name => 2 ** byId("try-" + name).value, fit = state.queue.fit, trial = ++state.trial;
  const tried = { id: state.queue.id, rate: Math.round(fit.link_bps * factor("rate")), buffer: Math.min(1e6, Math.max(1, Math.round(fit.buffer_packets * factor("buffer")))), load: factor("load") };
  byId("try-rate").nextSibling.textContent = rate(tried.rate);
  byId("try-buffer").nextSibling.textContent = `${short(tried.buffer)} packets`;
  byId("try-load").nextSibling.textContent = `× ${short(tried.load)}`;
  const result = await ask("whatif", tried).catch(() => null);
  if (result && trial === state.trial) drawWhatIf(result);
}

async function refresh() {
  try {
    const fleet = await ask("queues", { limit: 100, match: byId("match").value, order: byId("order").value });
    const wanted = decodeURIComponent(location.hash.slice(1)) || state.queue?.id;
    const among = wanted && !fleet.queues.some(queue => queue.id === wanted) ? (await ask("queues", { limit: 100, match: wanted })).queues : fleet.queues;
    const queue = among.find(each => each.id === wanted) ?? fleet.queues[0] ?? null;
    byId("status").textContent = `${fleet.total} queues` + (fleet.queues.length < fleet.total ? `, ${fleet.queues.length} shown` : "") + ` · ${new Date().toLocaleTimeString("en-GB")}`;
    drawNotices(fleet);
    const range = byId("range").value, key = queue?.id + range, changed = queue?.id !== state.queue?.id;
    if (queue && (key !== state.pastKey || Date.now() - state.pastAt > (range.endsWith("m") ? 0 : 30000))) {
      Object.assign(state, { past: await ask("history", { id: queue.id, range }), pastKey: key, pastAt: Date.now() });
    }
    if (queue && (changed || Date.now() - state.weekAt > 60000)) {
      Object.assign(state, { week: queue.outlook.fills ? await ask("outlook", { id: queue.id }) : null, weekAt: Date.now() });
    }
    if (changed || new Date().getSeconds() % 5 === 0) drawRecord((await ask("alerts", { limit: 50 })).alerts);
    state.queue = queue;
    drawFleet(fleet, queue?.id, byId("order").value === "filling");
    show();
    if (changed) document.querySelectorAll(".slider input").forEach(slider => { slider.value = 0; });
    if (queue && (changed || new Date().getSeconds() % 5 === 0)) await tryOut();
  } catch (failure) {
    byId("status").textContent = `The agent does not answer (${failure.message}). What you see is old.`;
  }
}

setUpTheme(show);
byId("horizon").onchange = onresize = show;
if (recorded) {
  document.querySelectorAll(".live").forEach(part => { part.hidden = true; });
  byId("status").textContent = "A replay. Figures are those at the end of the trace.";
  Object.assign(state, { queue: recorded.queues[0], past: recorded.past, week: recorded.week });
  drawFleet(recorded, state.queue?.id);
  show();
} else {
  byId("range").onchange = byId("order").onchange = byId("match").oninput = onhashchange = refresh;
  byId("fleet").onpointerdown = event => {
    const row = event.target.closest("[data-id]");
    if (row && event.pointerType === "mouse") location.hash = encodeURIComponent(row.dataset.id);
  };
  document.querySelectorAll(".slider input").forEach(slider => { slider.oninput = tryOut; });
  const again = () => refresh().then(() => setTimeout(again, 1000));
  again();
}
