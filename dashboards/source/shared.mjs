// The variables, marks and panels that several dashboards have.
import {
  ANY, chart, CHOSEN, color, colorFrom, COLORS, datasource, DAYS, FARM, FRESH, HIDDEN, IN_CURRENCY, LINE, link, mapped, MERGE, MOMENT, MONEY, MWH, ordered, SHARE, sortBy, STACKED, stat,
  table, timeline, toTurbine, variable, WITHOUT_TIME,
} from "./parts.mjs";

/** @type {(more?: object) => object[]} */
const turbines = (more) => [
  variable("farm", "Farm", "SHOW TAG VALUES FROM turbine_10min WITH KEY = farm", more),
  variable("turbine", "Turbine", `SHOW TAG VALUES FROM turbine_10min WITH KEY = turbine WHERE ${FARM}`, more),
];
export const MANY_TURBINES = turbines(ANY);
export const ONE_TURBINE = turbines();
export const ONE_FARM = [ONE_TURBINE[0], MANY_TURBINES[1]];

/** Money is added up in one currency at a time. One farm has one, so only a fleet shows the choice. */
export const CURRENCY = variable("currency", "Currency", `SELECT last(currency) FROM turbine_daily WHERE ${CHOSEN} GROUP BY farm, turbine`);
export const OWN_CURRENCY = { ...CURRENCY, hide: 2 };

/** Those of the chosen farms that have a SiteTimeZone. A dashboard's own zone cannot follow a variable, so a title names them. */
export const ZONE = variable("zone", "Time zone", `SELECT last(time_zone) FROM turbine_now WHERE ${FARM} GROUP BY farm`, {
  ...ANY, allValue: undefined, hide: 2,
});
export const CONSOLE = { name: "console", type: "constant", query: "http://127.0.0.1:8080", hide: 2 };

export const NAMES = { farm: { displayName: "Farm", "custom.width": 90 }, turbine: { displayName: "Turbine", "custom.width": 80 } };

/** @type {(title: string, url: string) => typeof NAMES} */
export const linkedNames = (title, url) => ({ ...NAMES, turbine: { ...NAMES.turbine, ...link(title, url) } });

/** @typedef {"fleet" | "farm" | "turbine"} Scope */

/** @type {Record<Scope, Record<string, import("./parts.mjs").Settings>>} A table leaves out the names that all its rows share. */
const SHARED_NAMES = { fleet: {}, farm: { farm: HIDDEN }, turbine: { farm: HIDDEN, turbine: HIDDEN } };

/** @type {(fields: string[], where?: string) => string} A subquery with each turbine's newest report. */
export const reported = (fields, where = CHOSEN) =>
  `(SELECT ${fields.map((field) => `last(${field}) AS ${field}`).join(", ")} FROM turbine_now WHERE ${where} AND ${FRESH} GROUP BY farm, turbine)`;

// An open alert has 0 for cleared_ms.
const ALERT_END = "cleared_ms + open * ${__to}";
const ALERT_IN_RANGE = "onset_ms <= ${__to} AND (open = 1 OR cleared_ms >= ${__from})";

/** @type {(...rules: string[]) => object[]} From its onset to its end, whenever it was raised. With no rules, all alerts. */
export const alertMarks = (...rules) => [{
  name: "Alerts", enable: true, iconColor: "red", datasource, mappings: { time: { source: "field", value: "onset_ms" } },
  target: {
    refId: "A", rawQuery: true, resultFormat: "table",
    query: `SELECT onset_ms, ${ALERT_END} AS timeEnd, rule AS title, message AS text, turbine AS tags FROM turbine_alert WHERE ${CHOSEN} AND ${ALERT_IN_RANGE}`
      + (rules.length > 0 ? ` AND rule =~ /^(${rules.join("|")})$/` : ""),
  },
}];

/** @type {(names: Record<string, string>) => import("./parts.mjs").Settings} A name that is not listed is shown as it is. */
const worded = (names) => mapped(Object.fromEntries(Object.entries(names).map(([name, text]) => [name, { text }])));

/** @type {(...names: string[]) => Record<string, string>} */
export const plain = (...names) => Object.fromEntries(names.map((name) => [name, name[0].toUpperCase() + name.slice(1).replaceAll("_", " ")]));

const RULES = {
  ...plain("stopped_in_wind", "icing", "sensor_fault", "no_data", "overheating", "derating"),
  underperformance: "Underperforming", degradation: "Degrading", capped: "Power capped", yaw_activity: "Yaw fault", yaw_offset: "Direction jumped",
};
export const SPACED = { mappings: [{ type: "regex", options: { pattern: "/_/g", result: { text: " " } } }] };
const STOPS = plain(
  "technical_standby", "out_of_environmental_specification", "requested_shutdown", "out_of_electrical_specification", "scheduled_maintenance", "planned_corrective_action",
  "forced_outage", "suspended", "force_majeure", "ready_standby", "uncategorised", "unexplained",
);

/** @type {(prefix: string, names: Record<string, string>) => Record<string, string>} */
const prefixed = (prefix, names) => Object.fromEntries(Object.entries(names).map(([name, text]) => [name, `${prefix}: ${text.toLowerCase()}`]));

// An alert's link shows two days of the turbine as it was before.
const LEAD_IN_MS = 2 * 86_400_000;

// No alert is no proof of health where the data has stopped, so 0 is not green.
export const alertsOpen = stat({
  id: 1, title: "Alerts open", about: "Open now, whatever the time range. Unknown means that Twin has not reported for 90 seconds.",
  queries: [`SELECT sum(open_alerts) AS "Open" FROM ${reported(["open_alerts"])}`],
  all: { unit: "none", ...colorFrom(COLORS.unknown, [0, COLORS.calm], [1, "red"]) },
  options: { colorMode: "background_solid", textMode: "value" },
});

/** @type {(id: number, scope: Scope) => object} */
export const openAlerts = (id, scope) => table({
  id, title: "Open alerts",
  about: "Every open alert, whatever the time range, the most severe and costly first. Its name opens the turbine from before the onset, and the last column opens it in the console.",
  queries: [`SELECT severity AS "Severity", farm, turbine, rule AS "Alert", component AS "Component", cause AS "Cause", message AS "What was seen", ${scope === "turbine" ? 'evidence AS "Evidence", ' : ""}`
    + `onset_ms AS "Since", acknowledged AS "Seen", id, severity_rank, lost_kwh, onset_ms - ${LEAD_IN_MS} AS lead_in FROM turbine_alert WHERE ${CHOSEN} AND open = 1`],
  transformations: [WITHOUT_TIME, sortBy("lost_kwh"), sortBy("severity_rank")],
  fields: {
    "/.*/": { noValue: " " },
    ...NAMES,
    ...SHARED_NAMES[scope],
    "/^(id|severity_rank|lost_kwh|lead_in)$/": HIDDEN,
    Severity: {
      "custom.width": 84, "custom.cellOptions": { type: "color-background", mode: "basic" },
      ...mapped({ critical: { text: "Critical", color: "red" }, warning: { text: "Warning", color: "orange" }, info: { text: "Info", color: "blue" } }),
    },
    Alert: { "custom.width": 136, ...worded(RULES), ...link("Open the turbine from before the onset", toTurbine("twin-turbine", "from=${__data.fields.lead_in.numeric}&to=now")) },
    "/^(Component|Cause)$/": { "custom.width": 104, "custom.wrapText": true, "custom.align": "left", ...SPACED },
    "/^(What was seen|Evidence)$/": { "custom.wrapText": true },
    Since: MOMENT,
    Seen: { "custom.width": 112, "custom.align": "left", ...worded({ 0: "Acknowledge", 1: "Yes" }), ...link("Open in the console", "${console:raw}/#/alert/${__data.fields.id}") },
  },
});

/** @type {(id: number, scope: Scope) => object} */
export const log = (id, scope) => table({
  id, title: "Log of stops and alerts",
  about: "The latest first, up to 1,000 of each. A stop has the code that explains it. One that began over 30 days before the range is left to its alert.",
  queries: [
    `SELECT farm, turbine, category AS "What", code AS "Code", text AS "Text", end_ms * (1 - ongoing) AS "Ended", lost_kwh / 1000 AS "Lost" FROM turbine_stop WHERE ${CHOSEN}`
      + " AND time > ${__from}ms - 30d AND time <= ${__to}ms AND (ongoing = 1 OR end_ms > ${__from}) ORDER BY time DESC LIMIT 1000",
    `SELECT farm, turbine, rule AS "What", component AS "Code", message AS "Text", cleared_ms AS "Ended", lost_kwh / 1000 AS "Lost" FROM turbine_alert WHERE ${CHOSEN}`
      + " AND time <= ${__to}ms AND (open = 1 OR cleared_ms >= ${__from}) ORDER BY time DESC LIMIT 1000",
  ],
  transformations: [MERGE, sortBy("Time"), ordered("Time", "Ended", "farm", "turbine", "What", "Code", "Text", "Lost")],
  fields: {
    "/.*/": { noValue: " " },
    ...linkedNames("Open this turbine", toTurbine("twin-turbine")),
    ...SHARED_NAMES[scope],
    Time: { ...MOMENT, displayName: "From" },
    Ended: { ...MOMENT, displayName: "Until", ...worded({ 0: "Ongoing" }) },
    What: { "custom.width": 210, ...worded({ ...prefixed("Alert", RULES), ...prefixed("Stop", STOPS) }) },
    Text: { "custom.wrapText": true },
    Code: { displayName: "Code or part", "custom.width": 160, "custom.align": "left" },
    Lost: { ...MWH, decimals: 2, "custom.width": 110, ...worded({ 0: "–" }) },
  },
});

/** Time that is unknown counts as not available, so that silence never looks like health. */
export const AVAILABILITY = 'sum(available_hours) / sum(period_hours) AS "Available", sum(unknown_hours) / sum(period_hours) AS "Unknown"';
export const UNMEASURED = 'sum(unmeasured_no_power_kwh) / 1000 AS "Unmeasured"';

// Above this share of unknown time, the figures beside it mislead.
export const UNKNOWN_SHARE = { ...SHARE, ...colorFrom("text", [0.05, "orange"]) };

/** @type {(id: number, more?: string) => object} */
export const totals = (id, more = "") => stat({
  id, title: "Totals of the whole ${zone:csv} days that the range touches",
  about: "Days are those of each farm's SiteTimeZone, or else UTC's, so give the time picker the same zone. "
    + "Lost is expected minus produced, in the time with sound data. Unmeasured is what the neighbours suggest was due while a turbine was silent. "
    + "Available is the share of all the time in which a turbine is known not to have been stopped. Money needs the setting Money:PricePerMwh.",
  queries: [
    `SELECT sum(energy_kwh) / 1000 AS "Produced", sum(expected_kwh) / 1000 AS "Expected", sum(lost_kwh) / 1000 AS "Lost" FROM turbine_daily WHERE ${CHOSEN} AND ${DAYS}`,
    `SELECT sum(lost_revenue) AS "Revenue" FROM turbine_daily WHERE ${CHOSEN} AND ${IN_CURRENCY} AND ${DAYS}`,
    `SELECT ${UNMEASURED}, ${AVAILABILITY}${more} FROM turbine_daily WHERE ${CHOSEN} AND ${DAYS}`,
  ],
  all: MWH,
  fields: {
    Revenue: { ...MONEY, displayName: "Lost ${currency}" },
    Available: SHARE,
    Unknown: { ...UNKNOWN_SHARE, displayName: "Time unknown" },
    ...(more ? { "Capacity factor": SHARE } : {}),
  },
});

/** @type {(id: number, points: number) => object} */
export const fleetOutput = (id, points) => chart({
  id, points, title: "Output against the twin", about: "The chosen turbines together, and what their twins expected in the same wind.",
  queries: [`SELECT sum(measured) / 1000 AS "Measured", sum(twin) / 1000 AS "Twin" FROM (SELECT mean(power_kw) AS measured, mean(expected_kw) AS twin FROM turbine_10min WHERE ${CHOSEN}`
    + " AND $timeFilter GROUP BY time($__interval), farm, turbine) WHERE $timeFilter GROUP BY time($__interval)"],
  all: { unit: "suffix:MW", ...LINE, "custom.axisSoftMin": 0 },
  fields: { Measured: { "custom.fillOpacity": 25 }, Twin: color(COLORS.twin) },
});

/** In the order of the field state_rank. */
const STATES = [
  ["Calm", "#39465a"], ["Normal", "#3a6cb0"], ["Excluded", COLORS.quiet], ["Storm", "purple"], ["Curtailed", COLORS.curtailed], ["Icing", "super-light-blue"],
  ["Sensor fault", "yellow"], ["Stopped", COLORS.stopped],
];

/** @type {(id: number, alias: string, points: number) => object} */
export const states = (id, alias, points) => timeline({
  id, points, title: "States",
  about: "The worst state in each step of time, so that every stop shows, and a short one looks longer than it was. A gap means no data.",
  queries: [{ alias, query: `SELECT max(state_rank) FROM turbine_10min WHERE ${CHOSEN} AND $timeFilter GROUP BY time($__interval), farm, turbine` }],
  all: mapped(Object.fromEntries(STATES.map(([text, name], rank) => [rank, { text, color: name }]))),
});

// Every zone's midnight is on a quarter of an hour, so each day keeps its own. That needs no tz(), which could name only one zone.
const EACH_MIDNIGHT = "time(15m) fill(none)";

const LOSSES = /** @type {const} */ (["stopped", "curtailed", "icing", "performance"]);

/** @type {(id: number, of: "energy" | "revenue") => object} */
export function lossByCause(id, of) {
  const names = plain(...LOSSES);
  const isMoney = of === "revenue";
  const columns = LOSSES.map((cause) => `sum(lost_${cause}_${isMoney ? "revenue)" : "kwh) / 1000"} AS "${names[cause]}"`).join(", ");
  return chart({
    id, title: isMoney ? "Lost revenue by cause, ${currency}" : "Lost energy by cause",
    about: "Per day. The causes add up to expected minus produced. Performance is negative where a turbine beat its twin.",
    queries: [`SELECT ${columns} FROM turbine_daily WHERE ${CHOSEN}${isMoney ? ` AND ${IN_CURRENCY}` : ""} AND ${DAYS} GROUP BY ${EACH_MIDNIGHT}`],
    all: { ...STACKED, ...(isMoney ? { ...MONEY, noValue: "No price set, or no data in this range" } : { unit: MWH.unit }) },
    fields: Object.fromEntries(LOSSES.map((cause) => [names[cause], color(COLORS[cause])])),
  });
}

/** @type {(columns: string) => string} One turbine's daily figures. */
export const daily = (columns) => `SELECT ${columns} FROM turbine_daily WHERE ${CHOSEN} AND ${DAYS}`;

/** @type {(columns: string) => string} */
export const inSteps = (columns) => `SELECT ${columns} FROM turbine_10min WHERE ${CHOSEN} AND $timeFilter GROUP BY time($__interval)`;

/** @type {(name: string) => Record<string, import("./parts.mjs").Settings>} A line within the band from the field Low to the field High. */
export const withBand = (name) => ({
  [name]: { "custom.lineWidth": 2 },
  "/^(Low|High)$/": { "custom.lineWidth": 0, "custom.showPoints": "never" },
  High: { "custom.fillBelowTo": "Low", "custom.fillOpacity": 15 },
});
