import { ANY, AS_TABLE, BARS, chart, color, COLORS, dashboard, FRESH, mapped, MERGE, ordered, shades, stat, table, variable } from "./parts.mjs";

const INSTANCE = "instance =~ /^${instance:regex}$/";

// The first query gives every instance a 0, and the second gives those that still report a 1 or a 2.
const ready = stat({
  id: 8, title: "Ready", about: "An instance is ready while it is subscribed and can store. It counts as not reporting after 90 seconds, and is left out after a week.",
  queries: [
    { ...AS_TABLE, alias: undefined, query: `SELECT last(ready) * 0 AS level FROM twin_service WHERE ${INSTANCE} AND time > now() - 7d GROUP BY instance` },
    { ...AS_TABLE, alias: undefined, query: `SELECT last(ready) + 1 AS level FROM twin_service WHERE ${INSTANCE} AND ${FRESH} GROUP BY instance` },
  ],
  transformations: [MERGE, { id: "groupBy", options: { fields: { instance: { operation: "groupby", aggregations: [] }, level: { operation: "aggregate", aggregations: ["max"] } } } }],
  all: { ...color(COLORS.unknown), ...mapped({ 0: { text: "Not reporting", color: "red" }, 1: { text: "Not ready", color: "red" }, 2: { text: "Ready", color: "green" } }) },
  options: { colorMode: "background_solid", orientation: "auto", text: {}, reduceOptions: { values: true } },
});

const instances = table({
  id: 1, title: "Last reports", about: "Each instance's newest report, however old. It reports every 10 seconds. Counts are since its store was made.",
  queries: ['SELECT turbines AS "Turbines", open_alerts AS "Open alerts", accepted AS "Accepted", duplicate AS "Duplicate", rejected AS "Rejected" '
    + `FROM twin_service WHERE ${INSTANCE} GROUP BY instance ORDER BY time DESC LIMIT 1`],
  transformations: [ordered("instance")],
  all: { unit: "locale" },
  fields: { instance: { unit: "string", displayName: "Instance" }, Time: { unit: "dateTimeFromNow", displayName: "Reported", "custom.width": 160 } },
});

/** @type {(id: number, title: string, about: string, value: string, all: import("./parts.mjs").Settings) => object} */
const perInstance = (id, title, about, value, all) => chart({
  id, title, about, step: "20s",
  queries: [{ alias: "$tag_instance", query: `SELECT ${value} FROM twin_service WHERE ${INSTANCE} AND $timeFilter GROUP BY time($__interval), instance` }],
  all: { min: 0, ...shades(COLORS.measured), ...all },
});

const COUNTS = { unit: "none", decimals: 0, "custom.axisSoftMax": 5, ...BARS };

export default dashboard({
  uid: "twin-service", title: "Service", about: "Whether Twin is running, keeping up and accepting what it is sent.", kind: "overview", from: "now-6h", refresh: "30s",
  variables: [variable("instance", "Instance", "SHOW TAG VALUES FROM twin_service WITH KEY = instance", ANY)],
  marks: [],
  rows: [
    [5, [6, ready], [18, instances]],
    [
      8,
      [8, perInstance(2, "Ingest rate", "Samples read per second, duplicates and rejected ones included.", "mean(samples_per_s)", { unit: "suffix:/s" })],
      [8, perInstance(3, "Lag", "How long ago the samples arrived that the engine is now taking in. It should fall back to 0.", "max(lag_s)", { unit: "s", "custom.axisSoftMax": 1 })],
      [8, perInstance(4, "Rejected messages", "New rejections in each step of time. The console lists each with its reason.", "non_negative_difference(max(rejected))", COUNTS)],
    ],
    [
      8,
      [8, perInstance(5, "Age of the newest data", "Since the newest interval of any turbine began. Live data stays under 20 minutes, and a steady rise means that nothing arrives.",
        "max(data_age_s)", { unit: "s" })],
      [8, perInstance(6, "Backlog for InfluxDB", "Turbine-days that are stored but not yet written here. Live data keeps it at one or two per turbine. Above that, the other dashboards "
        + "lack part of the history.", "max(unsent_days)", { unit: "none" })],
      [8, perInstance(7, "Duplicates", "Samples that arrived again in each step of time. They change no figure.", "non_negative_difference(max(duplicate))", COUNTS)],
    ],
  ],
});
