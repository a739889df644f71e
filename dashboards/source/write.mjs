// Writes dashboards/twin from this folder. With --check it writes nothing, and fails if a file there differs.
import { readFileSync, writeFileSync } from "node:fs";
import degradation from "./degradation.mjs";
import fleet from "./fleet.mjs";
import now from "./now.mjs";
import service from "./service.mjs";
import turbine from "./turbine.mjs";
import yaw from "./yaw.mjs";

const LINE_LENGTH = 180;

/** @type {(value: unknown, indent?: string) => string} JSON in which whatever fits on a line stays on one. */
function format(value, indent = "") {
  const line = JSON.stringify(value);
  if (typeof value !== "object" || value === null || indent.length + line.length <= LINE_LENGTH) {
    return line;
  }
  const isList = Array.isArray(value);
  const parts = Object.entries(value).filter(([, part]) => part !== undefined).map(([key, part]) => `${indent}  ${isList ? "" : `${JSON.stringify(key)}: `}${format(part, `${indent}  `)}`);
  return `${isList ? "[" : "{"}\n${parts.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

for (const [name, dashboard] of Object.entries({ now, fleet, turbine, degradation, yaw, service })) {
  const file = new URL(`../twin/${name}.json`, import.meta.url);
  const text = `${format(dashboard)}\n`;
  if (!process.argv.includes("--check")) {
    writeFileSync(file, text);
  } else if (readFileSync(file, "utf8") !== text) {
    console.error(`dashboards/twin/${name}.json is not what dashboards/source gives. Run: npm run dashboards`);
    process.exitCode = 1;
  }
}
