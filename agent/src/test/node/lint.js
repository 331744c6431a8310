// lint.js: lints the page's scripts. They share one scope in the page, so they are linted as one.
import { readFileSync } from "node:fs";
import js from "@eslint/js";
import { Linter } from "eslint";
import globals from "globals";

const folder = new URL("../../main/resources/org/queuecast/agent/page/", import.meta.url);
const read = name => readFileSync(new URL(name, folder), "utf8");
const scripts = [...read("queues.html").matchAll(/{{(\w+\.js)}}/g)].map(([, name]) => name);
const lines = scripts.flatMap(name => read(name).split("\n").map((text, k) => ({ text, place: `${name}:${k + 1}` })));
const faults = new Linter().verify(lines.map(line => line.text).join("\n"), {
  languageOptions: { sourceType: "script", globals: { ...globals.browser, uPlot: "readonly", recorded: "readonly", agentZone: "readonly" } },
  rules: { ...js.configs.recommended.rules, "no-redeclare": ["error", { builtinGlobals: false }], eqeqeq: "error", "prefer-const": "error", "no-eval": "error",
    "no-restricted-properties": ["error", { property: "innerHTML", message: "Other people's text must stay text." }] },
});
faults.forEach(fault => console.error(`${lines[fault.line - 1].place}: ${fault.message} (${fault.ruleId})`));
console.log(`${scripts.length} scripts have ${faults.length} faults`);
process.exitCode = faults.length ? 1 : 0;
