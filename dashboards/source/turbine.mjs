import { tiles, toDate } from "./now.mjs";
import { chart, CHOSEN, color, COLORS, dashboard, DAYS, histogram, LINE, NO_LEGEND, scatter, shades } from "./parts.mjs";
import { alertMarks, CONSOLE, daily, inSteps, log, lossByCause, ONE_TURBINE, openAlerts, OWN_CURRENCY, states, totals, ZONE } from "./shared.mjs";

const DOTS = "One dot per 10 minutes, up to the newest 20,000.";
const WIND_CLASSES = Array.from({ length: 13 }, (_, index) => 2 * index);

// Few enough for a step to be wider than a pixel on a laptop, so that the shortest stop is seen.
const STATE_STEPS = 500;

/** @type {(columns: string, where: string) => string} */
const dots = (columns, where) => `SELECT ${columns} FROM turbine_10min WHERE ${CHOSEN} AND $timeFilter AND ${where} ORDER BY time DESC LIMIT 20000`;

const curve = scatter("Wind", {
  id: 3, title: "Power curve", about: `${DOTS} The twin is a band, since it allows for air density, turbulence and direction.`,
  queries: [
    dots('wind_speed_ms AS "Wind", power_kw AS "Measured", expected_kw AS "Twin"', "state = 'normal' AND wind_speed_ms >= 0"),
    dots('wind_speed_ms AS "Wind", power_kw AS "Stopped, curtailed or iced"', "(state = 'stopped' OR state = 'curtailed' OR state = 'icing') AND wind_speed_ms >= 0"),
  ],
  all: { unit: "suffix:kW" },
  fields: { Wind: { unit: "velocityms" }, Twin: color(COLORS.twin), "Stopped, curtailed or iced": color(COLORS.stopped) },
});

const output = chart({
  id: 4, title: "Output against the twin", about: "Measured power, and what the twin expected in the same wind.",
  queries: [inSteps('mean(power_kw) AS "Measured", mean(expected_kw) AS "Twin"')],
  all: { unit: "suffix:kW", ...LINE },
  fields: { Measured: { "custom.fillOpacity": 25 }, Twin: color(COLORS.twin) },
});

/** @type {(id: number, title: string, signal: string, unit: string) => object} */
const trend = (id, title, signal, unit) => chart({
  id, title, about: `The mean of ${signal} in each step of time.`,
  queries: [inSteps(`mean(${signal}) AS "${title}"`)], all: { unit, noValue: `No ${signal} in this range`, ...LINE }, options: NO_LEGEND,
});

// Grafana's own palette has green in it, so each family of parts gets the shades of one colour.
const PARTS = { "/^gear/": shades("orange"), "/^generator/": shades("purple"), "/^stator/": shades("red") };
const HEAT = { unit: "celsius", noValue: "No component temperature in this range", ...shades(COLORS.measured) };

const temperatures = chart({
  id: 20, points: 360, title: "Component temperatures", about: "The mean of each in each step of time.",
  queries: [{ alias: "$tag_component", query: `SELECT mean(temperature_c) FROM component_10min WHERE ${CHOSEN} AND $timeFilter GROUP BY time($__interval), component` }],
  all: { ...HEAT, ...LINE },
  fields: PARTS,
});

const excess = chart({
  id: 21, title: "Warmer than the model",
  about: "Per finished UTC day, under load: each component's temperature less what its model expects from power, speed and the air. A sound one stays near 0.",
  queries: [{ alias: "$tag_component", query: `SELECT excess_c FROM component_daily WHERE ${CHOSEN} AND ${DAYS} GROUP BY component` }],
  all: { ...HEAT, unit: "suffix:K", "custom.lineWidth": 2, "custom.axisSoftMin": -5, "custom.axisSoftMax": 5 },
  fields: PARTS,
});

const deviation = chart({
  id: 8, title: "Deviation",
  about: "Per day, in normal running: against the plain power curve, against the calibrated twin, and against the farm's other turbines. Below 0 is a loss.",
  queries: [daily('deviation_pct AS "Against the curve", performance_pct AS "Against the twin", against_farm_pct AS "Against the farm"')],
  all: { unit: "percent", "custom.axisCenteredZero": true, "custom.lineWidth": 2 },
  fields: { "Against the curve": { ...color(COLORS.quiet), "custom.lineWidth": 1 }, "Against the farm": color(COLORS.performance) },
});

const hours = histogram({
  id: 9, title: "Hours by wind speed, from m/s", about: "Over every UTC day that the time range touches. Each class is 2 m/s wide, and the last is open.",
  queries: [daily(WIND_CLASSES.map((from) => `sum(wind_${String(from).padStart(2, "0")}_hours) AS "${from}"`).join(", "))], all: { unit: "none" },
});

const directions = scatter("Direction", {
  id: 10, title: "Wind by direction", about: `Where the wind comes from, and how strongly. ${DOTS}`,
  queries: [dots('wind_direction_deg AS "Direction", wind_speed_ms AS "Wind"', "wind_direction_deg >= 0 AND wind_speed_ms >= 0")],
  all: { unit: "velocityms", noValue: "No wind_direction_deg in this range" },
  fields: { Direction: { unit: "degree", min: 0, max: 360 } },
  options: NO_LEGEND,
});

const rotor = scatter("Tip-speed ratio", {
  id: 11, title: "Power coefficient by tip-speed ratio", about: `In normal running. ${DOTS}`,
  queries: [dots('tip_speed_ratio AS "Tip-speed ratio", power_coefficient AS "Power coefficient"', "state = 'normal' AND tip_speed_ratio > 0 AND power_coefficient > 0")],
  all: { unit: "none", noValue: "Needs the signal rotor_rpm and the setting RotorDiameterM" },
  options: NO_LEGEND,
});

export default dashboard({
  uid: "twin-turbine", title: "Turbine", about: "One turbine against its twin: power curve, stops, losses, signals and wind.", kind: "detail", from: "now-30d", refresh: "1m",
  variables: [...ONE_TURBINE, OWN_CURRENCY, ZONE, CONSOLE],
  marks: alertMarks(),
  rows: [
    [4, [6, tiles(12, "Now")], [9, toDate(18, "month")], [9, toDate(19, "year")]],
    [4, [24, totals(1, ', mean(capacity_factor) AS "Capacity factor"')]],
    [9, [24, openAlerts(2, "turbine")]],
    [10, [9, curve], [15, output]],
    [4, [24, states(5, "$tag_turbine", STATE_STEPS)]],
    [7, [24, log(13, "turbine")]],
    [8, [8, lossByCause(6, "energy")], [8, lossByCause(7, "revenue")], [8, deviation]],
    [7, [12, trend(14, "Pitch", "pitch_deg", "degree")], [12, trend(15, "Rotor speed", "rotor_rpm", "rotrpm")]],
    [7, [12, trend(16, "Vane", "vane_deg", "degree")], [12, trend(17, "Air temperature", "temperature_c", "celsius")]],
    [9, [12, temperatures], [12, excess]],
    [8, [8, hours], [8, directions], [8, rotor]],
  ],
});
