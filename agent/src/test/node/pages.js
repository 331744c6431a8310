// pages.js URL TOKEN FOLDER: uses the demo's page, and FOLDER's replay.html and plan.html, as a person would.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { chromium } from "playwright-core";

const [url, password, folder] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() });
const page = await browser.newPage({ httpCredentials: { username: "anyone", password }, viewport: { width: 1280, height: 900 } });
const faults = [];
page.setDefaultTimeout(60000);
page.on("pageerror", error => faults.push(error.message));
page.on("dialog", dialog => faults.push(dialog.message()));
page.on("console", message => message.type() === "error" && faults.push(message.text()));
page.on("request", request => request.url().startsWith(url) || request.url().startsWith("file:") || faults.push(request.url()));
const changes = async (selector, action) => {
  const before = await page.textContent(selector);
  await action();
  await page.waitForFunction(([where, text]) => document.querySelector(where).textContent !== text, [selector, before]);
};

await page.goto(url);
await page.getByText("Simulated traffic").waitFor();
await page.waitForFunction(() => document.querySelectorAll("#fleet [data-id]").length === 7);
await page.click("#fleet a:text('video')");
await page.locator("#name:text('simulated/video')").waitFor();
await page.locator("#classes :text('meter green')").waitFor();
await page.locator("#queue-chart canvas").waitFor();
await changes("#status", async () => {});
await changes("#chance-chart figcaption", () => page.selectOption("#horizon", "60s"));
await Promise.all([page.waitForRequest(/range=1h/), page.selectOption("#range", "1h")]);
await page.locator("#try-rate").fill("2");
await page.waitForFunction(() => document.querySelector("#tried tr:last-child td:nth-child(2)")?.textContent.match(/^(<0.01|0)%/));
assert.doesNotMatch(await page.textContent("#tried tr:nth-child(2) td:nth-child(2)"), /^(<0.01|0)%/);
await page.selectOption("#order", "filling");
await page.locator("#fleet th:text('soonest full first')").waitFor();
await page.click("#fleet a:text('transit')");
await page.locator("#week-chart canvas").waitFor();
assert.match(await page.textContent("#week-summary"), /growth \+\d/);
const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const light = await background();
await page.click("#theme");
assert.notEqual(await background(), light);
await page.setViewportSize({ width: 375, height: 700 });
await page.waitForFunction(() => document.documentElement.scrollWidth <= 375);

await page.goto(`file://${folder}/replay.html`);
assert.match(await page.textContent("#name"), /<img src=x/);
assert.equal(await page.locator(".charts figure canvas").count(), 4);
await page.goto(`file://${folder}/plan.html`);
assert.match(await page.textContent("h1"), /<img src=x/);
assert.equal(await page.locator("figure canvas").count(), 3);
assert.deepEqual(faults, []);
await browser.close();
console.log("the pages work");
