import { AS_TABLE, CHOSEN, color, colorFrom, COLORS, dashboard, FRESH, HIDDEN, IN_CURRENCY, link, mapped, MONEY, MWH, sortBy, stat, table, toTurbine, WITHOUT_TIME } from "./parts.mjs";
import { alertMarks, alertsOpen, CONSOLE, fleetOutput, linkedNames, log, ONE_FARM, openAlerts, OWN_CURRENCY, plain, reported } from "./shared.mjs";

const NEWEST = `${CHOSEN} AND ${FRESH} GROUP BY farm, turbine ORDER BY time DESC LIMIT 1`;
const LARGE = { text: { titleSize: 14, valueSize: 44 } };

const output = stat({
  id: 2, title: "Output", about: "The newest 10-minute interval of each turbine that is not silent. The twin leaves out any that has no twin or a faulty sensor.",
  queries: [`SELECT sum(power_kw) / 1000 AS "Power", sum(expected_kw) / 1000 AS "Twin", mean(wind_speed_ms) AS "Wind" FROM ${reported(["power_kw", "expected_kw", "wind_speed_ms"])}`],
  all: { unit: "suffix:MW", decimals: 2 },
  options: LARGE,
  fields: { Power: color(COLORS.measured), Wind: { unit: "velocityms", decimals: 1 } },
});

const counts = stat({
  id: 3, title: "Turbines", about: "Running ones produce power, and stopped ones have wind but do not. The rest wait for wind. No data means nothing for 20 minutes.",
  queries: [`SELECT count(running) AS "All", sum(running) AS "Running", sum(stopped) AS "Stopped", sum(silent) AS "No data" FROM ${reported(["running", "stopped", "silent"])}`],
  all: { unit: "none" },
  options: LARGE,
  fields: { Running: colorFrom("text", [1, "green"]), Stopped: colorFrom("text", [1, "red"]), "No data": colorFrom("text", [1, "orange"]) },
});

// The first pattern that fits a turbine's label gives its tile's colour.
const TILE_COLORS = [
  ["/ stopped( ⚠)?$/", "dark-red"], ["/ no data( ⚠)?$/", COLORS.unknown], ["/ (curtailed|icing|sensor fault|⚠)$/", "#a85d0a"], ["/ normal$/", "dark-green"], ["/./", COLORS.calm],
];

/** @type {(id: number, title: string) => object} */
export const tiles = (id, title) => stat({
  id, title,
  about: "State, power, wind, when the turbine was last heard, and its status code. The sign ⚠ marks an open alert. Click a tile to open the turbine.",
  queries: [{
    ...AS_TABLE, alias: undefined,
    query: `SELECT label, power_kw, wind_speed_ms, heard_ms, status_code FROM turbine_now WHERE ${NEWEST}`,
  }],
  transformations: [sortBy("turbine", false)],
  all: { noValue: "No report from Twin for 90 seconds", ...color(COLORS.unknown) },
  fields: {
    label: {
      displayName: "${__data.fields.power_kw} · ${__data.fields.wind_speed_ms} · ${__data.fields.heard_ms} ${__data.fields.status_code}",
      mappings: TILE_COLORS.map(([pattern, name]) => ({ type: "regex", options: { pattern, result: { color: name } } })),
      ...link("Open this turbine", toTurbine("twin-turbine")),
    },
    power_kw: { unit: "suffix:kW", decimals: 0, noValue: "–" },
    wind_speed_ms: { unit: "velocityms", decimals: 1, noValue: "–" },
    heard_ms: { unit: "dateTimeAsIsoNoDateIfToday" },
    status_code: { noValue: " ", mappings: [{ type: "regex", options: { pattern: "(.+)", result: { text: "· $1" } } }] },
  },
  options: { colorMode: "background_solid", orientation: "auto", text: {}, reduceOptions: { values: true, limit: 5000, fields: "/^(label|.* · .*)$/" } },
});

const readings = table({
  id: 10, title: "Turbines, those in trouble first", about: "What the tiles say, with the status text. It stays readable in a large farm.",
  queries: ['SELECT state AS "State", power_kw AS "Power", wind_speed_ms AS "Wind", heard_ms AS "Heard", status_code AS "Code", status_text AS "Status", '
    + `4 * stopped + 2 * silent + open_alerts / (1 + open_alerts) AS urgency FROM turbine_now WHERE ${NEWEST}`],
  transformations: [WITHOUT_TIME, sortBy("turbine", false), sortBy("urgency")],
  fields: {
    "/.*/": { noValue: "–" },
    ...linkedNames("Open this turbine", toTurbine("twin-turbine")),
    farm: HIDDEN,
    urgency: HIDDEN,
    State: {
      "custom.width": 96, "custom.cellOptions": { type: "color-text" },
      ...mapped({
        ...Object.fromEntries(Object.entries(plain("normal", "calm", "storm", "excluded")).map(([state, text]) => [state, { text }])),
        ...Object.fromEntries(Object.entries(plain("curtailed", "icing", "sensor_fault", "no_data")).map(([state, text]) => [state, { text, color: "orange" }])),
        stopped: { text: "Stopped", color: "red" },
      }),
    },
    Power: { unit: "suffix:kW", decimals: 0, "custom.width": 84 },
    Wind: { unit: "velocityms", decimals: 1, "custom.width": 80 },
    Heard: { unit: "dateTimeFromNow", "custom.width": 146 },
    Code: { "custom.width": 70 },
  },
});

/** @type {(id: number, period: "month" | "year") => object} */
export const toDate = (id, period) => stat({
  id, title: `This ${period} to date`, about: `From the start of the site's ${period}, whatever the time range. Lost is expected minus produced.`,
  queries: [
    `SELECT sum(${period}_energy_kwh) / 1000 AS "Produced", sum(${period}_lost_kwh) / 1000 AS "Lost" FROM ${reported([`${period}_energy_kwh`, `${period}_lost_kwh`])}`,
    `SELECT sum(${period}_lost_revenue) AS "Revenue" FROM ${reported([`${period}_lost_revenue`], `${CHOSEN} AND ${IN_CURRENCY}`)}`,
  ],
  all: { ...MWH, decimals: 0 },
  options: { text: { titleSize: 12, valueSize: 26 } },
  fields: { Revenue: { ...MONEY, displayName: "Lost ${currency}" } },
});

export default dashboard({
  uid: "twin-now", title: "Now", about: "One farm at this moment, for a wall.", kind: "overview", from: "now-24h", refresh: "30s",

  // Nobody reloads a wall, and it may have been opened before there was any data.
  variables: [...[...ONE_FARM, OWN_CURRENCY].map((variable) => ({ ...variable, refresh: 2 })), CONSOLE],
  marks: alertMarks(),
  rows: [
    [4, [10, output], [10, counts], [4, alertsOpen]],
    [6, [24, tiles(4, "Each turbine")]],
    [8, [15, readings], [9, fleetOutput(6, 150)]],
    [11, [24, openAlerts(5, "farm")]],
    [3, [12, toDate(7, "month")], [12, toDate(8, "year")]],
    [10, [24, log(9, "farm")]],
  ],
});
