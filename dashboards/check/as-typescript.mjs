// Writes each dashboard and rule file as a typed constant, line for line, for tsc to check. An imported JSON file may have unknown keys.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const dashboards = new URL("../", import.meta.url);
const output = new URL("../artifacts/dashboards/", dashboards);
const typeByFolder = { "twin/": "Dashboard", "provisioning/alerting/": "RuleFile" };

// The check must refuse a file with any one of these mistakes, or it proves nothing.
const mistakes = [
  ["graphTooltip", "graphTooltips"],
  ["includeAll", "includeAl"],
  ["graphMode", "grafMode"],
  ["perPage", "perpage"],
  ["showUnfilled", "showUnfiled"],
  ["desc", "descending"],
  ["mapping", "maping"],
  ["spanNulls", "spanNull"],
  ["custom.fillBelowTo", "custom.fillBelow"],
  ["color-background", "colour-background"],
  ["velocityms", "metres"],
  ["indexByName", "indexByNames"],
  ["twin-influxdb", "influxdb"],
  ["noDataState", "nodataState"],
  ["lt", "below"],
];

const files = Object.entries(typeByFolder).flatMap(([folder, type]) =>
  readdirSync(new URL(folder, dashboards)).filter((name) => name.endsWith(".json")).map((name) => ({ name, type, text: readFileSync(new URL(folder + name, dashboards), "utf8") })),
);

/** @type {(name: string, type: string, json: string, preamble?: string) => void} */
function write(name, type, json, preamble = "") {
  writeFileSync(new URL(`${name}.ts`, output), `${preamble}export const file: import("../../dashboards/check/grafana").${type} = ${json}`);
}

rmSync(output, { recursive: true, force: true });
mkdirSync(output, { recursive: true });
for (const { name, type, text } of files) {
  // TypeScript would let a trailing comma or a comment pass, and Grafana would not.
  JSON.parse(text);
  write(`${type}-${name}`, type, text);
}

for (const [right, wrong] of mistakes) {
  const [{ type, text }] = files.filter((file) => file.text.includes(`"${right}"`));
  write(`mistake-${wrong}`, type, JSON.stringify(JSON.parse(text.replace(`"${right}"`, `"${wrong}"`))), "// @ts-expect-error\n");
}
