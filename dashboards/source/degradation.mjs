import { chart, CHOSEN, color, COLORS, dashboard, DAYS, FARM, FRESH, MERGE, ordered, shades, sortBy, table, toTurbine, variable, WITHOUT_TIME } from "./parts.mjs";
import { alertMarks, daily, linkedNames, ONE_TURBINE, OWN_CURRENCY, SPACED, withBand } from "./shared.mjs";

const RATE = { unit: "suffix:%/yr", decimals: 1 };

/** Only a rate whose whole interval lies on one side of 0 is carried into the future. */
const HAS_TREND = " AND (degradation_high < 0 OR degradation_low > 0)";

const turbines = table({
  id: 1, title: "The farm's turbines",
  about: "As of each turbine's newest day, whatever the time range. Low and High bound the rate's 95 % interval, and a turbine is degrading when all of it is below 0. "
    + "The rate is slow to show a recent drop, so its open alerts stand beside it. Click a turbine to see it below.",
  queries: [
    'SELECT degradation_high AS "Ageing", degradation_pct_per_year AS "Rate", degradation_low AS "Low", degradation_high AS "High", degradation_limit AS "Threshold", '
      + `degradation_against_farm_pct_per_year AS "Against farm", cost_per_mwh_365d AS "Cost" FROM turbine_daily WHERE ${FARM} GROUP BY farm, turbine ORDER BY time DESC LIMIT 1`,
    `SELECT alerts AS "Open alerts" FROM turbine_now WHERE ${FARM} AND ${FRESH} GROUP BY farm, turbine ORDER BY time DESC LIMIT 1`,
  ],
  transformations: [WITHOUT_TIME, MERGE, sortBy("Rate", false), ordered("farm", "turbine", "Ageing", "Open alerts")],
  fields: {
    "/.*/": { noValue: "–" },
    ...linkedNames("Show this turbine", toTurbine("twin-degradation")),
    Ageing: {
      "custom.width": 180, "custom.align": "left", "custom.cellOptions": { type: "color-text" },
      mappings: [
        { type: "special", options: { match: "null", result: { text: "Needs two years of data", color: COLORS.quiet } } },
        { type: "range", options: { from: 0, to: null, result: { text: "No trend found", color: "text" } } },
        { type: "range", options: { from: null, to: 0, result: { text: "Degrading", color: "red" } } },
      ],
    },
    "Open alerts": { ...color("orange"), ...SPACED, noValue: " ", "custom.width": 200, "custom.wrapText": true, "custom.cellOptions": { type: "color-text" } },
    "/^(Rate|Low|High|Threshold|Against farm)$/": RATE,
    Cost: { unit: "none", decimals: 1, displayName: "${currency} per MWh" },
  },
});

/** @type {(field: string, where: string) => import("./parts.mjs").Target} */
const byWindow = (field, where) => ({ alias: "$tag_window", query: `SELECT ${field} FROM turbine_window WHERE ${CHOSEN} AND ${where} AND $timeFilter GROUP BY "window"` });

const ratio = chart({
  id: 2, title: "Daily ratio of $turbine",
  about: "Energy at partial load in normal running, against the calibrated twin: each day, and over rolling windows. Days scatter by several percent, so read the lines.",
  queries: [daily('performance_pct AS "Day"'), byWindow("performance_pct", '"window" =~ /^${window:regex}$/ AND coverage > 0.5')],
  all: { unit: "percent", "custom.lineWidth": 2, "custom.showPoints": "never" },
  fields: { Day: { ...color(COLORS.quiet), "custom.drawStyle": "points", "custom.pointSize": 2 }, "365d": color(COLORS.performance) },
});

const rate = chart({
  id: 3, title: "Rate and threshold",
  about: "The rate as it stood on each day, with its 95 % interval. The threshold is the setting Alerts:DegradationPctPerYear. The rate needs two years of data.",
  queries: [daily('degradation_pct_per_year AS "Rate", degradation_low AS "Low", degradation_high AS "High", degradation_limit AS "Threshold", '
    + 'degradation_against_farm_pct_per_year AS "Against the farm"')],
  all: { ...RATE, "custom.axisSoftMax": 0 },
  fields: { ...withBand("Rate"), "Against the farm": color(COLORS.performance), Threshold: { ...color("red"), "custom.lineStyle": { fill: "dash", dash: [10, 10] } } },
});

const projection = chart({
  id: 4, title: "Projection",
  about: "The change in output below rated power after HorizonYears, if each day's rate held, with its 95 % interval. Only days on which a trend was found are shown.",
  queries: [daily('degradation_projection_pct AS "At the horizon", degradation_projection_pct * degradation_low / degradation_pct_per_year AS "Low", '
    + 'degradation_projection_pct * degradation_high / degradation_pct_per_year AS "High"') + HAS_TREND],
  all: { unit: "percent", decimals: 1, noValue: "Needs a trend, and two years of data", "custom.axisSoftMax": 0, "custom.insertNulls": 172_800_000 },
  fields: withBand("At the horizon"),
});

const trends = chart({
  id: 5, title: "Rolling trends",
  about: "The straight-line slope of the deviation within each window of a year or more that is three quarters full. Seasons and weather swing it widely on a sound turbine, "
    + "so judge ageing by the rate above.",
  queries: [byWindow("slope_pct_per_year", '"window" =~ /^(36[5-9]|3[7-9][0-9]|[4-9][0-9]{2}|[0-9]{4,})d$/ AND coverage >= 0.75')],
  all: { ...RATE, ...shades(COLORS.measured), "custom.axisCenteredZero": true },
});

const cost = chart({
  id: 6, title: "Cost of energy, ${currency} per MWh",
  about: "Over the turbine's life, from the energy of the 365 days before. Ageing assumes that the measured rate goes on, and is shown only where a trend was found.",
  queries: [daily('cost_per_mwh_365d AS "Without ageing"'), daily('cost_per_mwh_365d_with_degradation AS "With ageing"') + HAS_TREND],
  all: { unit: "none", decimals: 1, noValue: "Needs a year of data, and Capex, OpexPerYear, DiscountRatePct and LifetimeYears under Money" },
  fields: { "With ageing": { ...color("orange"), "custom.insertNulls": 172_800_000 } },
});

const changes = table({
  id: 7, title: "Repairs and upgrades in the farm",
  about: "What each entry of the category change did to output below rated power, with its 95 % interval. One shows here once there is enough data after it.",
  queries: [`SELECT farm, turbine, change_pct AS "Effect", change_low_pct AS "Low", change_high_pct AS "High" FROM turbine_daily WHERE ${FARM} AND ${DAYS}`],
  transformations: [sortBy("Time")],
  fields: {
    ...linkedNames("Show this turbine", toTurbine("twin-degradation")),
    Time: { unit: "time:YYYY-MM-DD", displayName: "Day" },
    "/^(Effect|Low|High)$/": { unit: "percent", decimals: 1, noValue: "–" },
  },
});

export default dashboard({
  uid: "twin-degradation", title: "Degradation", about: "How fast each turbine ages, how sure that is, and what it will cost.", kind: "detail", from: "now-4y", refresh: "15m",
  variables: [
    ...ONE_TURBINE, OWN_CURRENCY,
    variable("window", "Windows", 'SHOW TAG VALUES FROM turbine_window WITH KEY = "window"', { multi: true, current: { text: ["90d", "365d"], value: ["90d", "365d"] } }),
  ],
  marks: alertMarks("degradation", "underperformance", "sensor_fault"),
  rows: [[9, [24, turbines]], [9, [24, ratio]], [9, [12, rate], [12, projection]], [8, [12, trends], [12, cost]], [5, [24, changes]]],
});
