import { chart, CHOSEN, colorFrom, COLORS, dashboard, DAYS, HIDDEN, IN_CURRENCY, LINE, MERGE, MONEY, MWH, NO_LEGEND, ordered, SHARE, sortBy, stat, table, toTurbine, WITHOUT_TIME } from "./parts.mjs";
import {
  alertMarks, alertsOpen, AVAILABILITY, CONSOLE, CURRENCY, fleetOutput, inSteps, linkedNames, log, lossByCause, MANY_TURBINES, openAlerts, states, totals, UNKNOWN_SHARE, UNMEASURED, ZONE,
} from "./shared.mjs";

// InfluxDB's work grows with turbines times steps. A week has steps of two hours in the charts, and of one among the states.
const STEPS = 85;

const newest = stat({
  id: 2, title: "Newest data", about: "When the newest 10-minute interval began, whatever the time range.",
  queries: [{ resultFormat: "table", alias: undefined, query: `SELECT last(duration_s) FROM turbine_10min WHERE ${CHOSEN}` }],
  all: { unit: "dateTimeFromNow" },
  options: { textMode: "value", reduceOptions: { fields: "Time" } },
});

const ranking = table({
  id: 5, title: "Turbines by lost and unmeasured energy, over whole days",
  about: "Lost is expected minus produced, and the next four columns are its causes. A sound turbine strays from its twin by a few percent in a week, so the bar takes colour only "
    + "from 5 %. Unmeasured is what was due while a turbine was silent. Click a turbine to open it.",
  queries: [
    'SELECT sum(lost_kwh) / sum(expected_kwh) AS "Share lost", sum(lost_kwh) / 1000 AS "Lost", sum(lost_stopped_kwh) / 1000 AS "Stopped", sum(lost_curtailed_kwh) / 1000 AS "Curtailed", '
      + `sum(lost_icing_kwh) / 1000 AS "Icing", sum(lost_performance_kwh) / 1000 AS "Performance", ${UNMEASURED}, sum(energy_kwh) / 1000 AS "Produced", ${AVAILABILITY} `
      + `FROM turbine_daily WHERE ${CHOSEN} AND ${DAYS} GROUP BY farm, turbine`,
    `SELECT sum(lost_revenue) AS "Revenue" FROM turbine_daily WHERE ${CHOSEN} AND ${IN_CURRENCY} AND ${DAYS} GROUP BY farm, turbine`,
  ],
  transformations: [
    WITHOUT_TIME, MERGE,
    { id: "calculateField", options: { mode: "reduceRow", alias: "at_stake", reduce: { reducer: "sum", include: ["Lost", "Unmeasured"] } } },
    sortBy("at_stake"), ordered("farm", "turbine", "Share lost", "Revenue", "Lost"),
  ],
  fields: {
    "/.*/": { noValue: "–" },
    "/^(Lost|Stopped|Curtailed|Icing|Performance|Unmeasured|Produced)$/": MWH,
    ...linkedNames("Open this turbine", toTurbine("twin-turbine")),
    "Share lost": {
      ...SHARE, min: 0, max: 0.25, ...colorFrom(COLORS.quiet, [0.05, "orange"], [0.1, "red"]), "custom.width": 150, "custom.cellOptions": { type: "gauge", mode: "basic", valueDisplayMode: "text" },
    },
    "/^(Performance|Unmeasured)$/": { "custom.width": 112 },
    Revenue: { ...MONEY, displayName: "Lost ${currency}" },
    Available: SHARE,
    Unknown: { ...UNKNOWN_SHARE, "custom.cellOptions": { type: "color-text" } },
    at_stake: HIDDEN,
  },
});

const wind = chart({
  id: 9, points: STEPS, title: "Wind", about: "The mean over the chosen turbines' anemometers.",
  queries: [inSteps('mean(wind_speed_ms) AS "Wind"')], all: { unit: "velocityms", min: 0, ...LINE }, options: NO_LEGEND,
});

export default dashboard({
  uid: "twin-fleet", title: "Fleet", about: "Which turbine needs attention, why, and what it costs.", kind: "overview", from: "now-7d", refresh: "1m",
  variables: [...MANY_TURBINES, CURRENCY, ZONE, CONSOLE],
  marks: alertMarks(),
  rows: [
    [4, [3, alertsOpen], [3, newest], [18, totals(3)]],
    [11, [24, openAlerts(4, "fleet")]],
    [9, [24, ranking]],
    [9, [12, fleetOutput(6, STEPS)], [12, states(7, "$tag_farm $tag_turbine", 2 * STEPS)]],
    [8, [12, lossByCause(8, "revenue")], [12, wind]],
    [10, [24, log(10, "fleet")]],
  ],
});
