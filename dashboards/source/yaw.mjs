import { BARS, chart, color, COLORS, dashboard, DAYS, FARM, histogram, NO_LEGEND, sortBy, STACKED, table, toTurbine, WITHOUT_TIME } from "./parts.mjs";
import { alertMarks, daily, inSteps, linkedNames, ONE_TURBINE, withBand } from "./shared.mjs";

const NEEDS = { noValue: "No nacelle_position_deg or wind_direction_deg in this range", min: 0 };
const SECTORS = 16;

const turbines = table({
  id: 1, title: "The farm's turbines, over whole days",
  about: "Over every day that the time range touches. A drive that moves far more than its neighbours is hunting. Misalignment is against the farm, as of the "
    + "last of those days, and Low and High bound its 95 % interval. Click a turbine to see it below.",
  queries: ['SELECT mean(yaw_moves) AS "Moves a day", mean(yaw_travel_deg) AS "Travel a day", sum(yaw_kwh) AS "Drive energy", 100 * sum(yaw_kwh) / sum(energy_kwh) AS "Of production", '
    + 'sum(yaw_error_loss_kwh) AS "Lost to yaw error", last(misalignment_deg) AS "Misalignment", last(misalignment_low_deg) AS "Low", last(misalignment_high_deg) AS "High" '
    + `FROM turbine_daily WHERE ${FARM} AND ${DAYS} GROUP BY farm, turbine`],
  transformations: [WITHOUT_TIME, sortBy("Moves a day")],
  fields: {
    "/.*/": { noValue: "–" },
    ...linkedNames("Show this turbine", toTurbine("twin-yaw")),
    "Moves a day": { unit: "none", decimals: 0, min: 0, fieldMinMax: true, ...color(COLORS.measured), "custom.cellOptions": { type: "gauge", mode: "basic", valueDisplayMode: "text" } },
    "Travel a day": { unit: "degree", decimals: 0 },
    "/^(Drive energy|Lost to yaw error)$/": { unit: "suffix:kWh", decimals: 0 },
    "/^(Misalignment|Low|High)$/": { unit: "degree", decimals: 1 },
    "/^(Low|High)$/": { "custom.width": 70 },
    "Of production": { unit: "percent", decimals: 3 },
  },
});

/** @type {(id: number, title: string, about: string, field: string, unit: string) => object} */
const perDay = (id, title, about, field, unit) => chart({ id, title, about, queries: [daily(`${field} AS "Per day"`)], all: { unit, ...NEEDS, ...BARS }, options: NO_LEGEND });

const misalignment = chart({
  id: 8, title: "Misalignment of $turbine",
  about: "The vane's angle at which it does best, less that of the farm's other turbines, with its 95 % interval. It is worked out each week from the last half year. "
    + "The method is not validated, so confirm it with a lidar before turning a vane.",
  queries: [daily('misalignment_deg AS "Against the farm", misalignment_low_deg AS "Low", misalignment_high_deg AS "High"')],
  all: { unit: "degree", noValue: "Needs vane_deg, six weeks of data and other turbines", "custom.axisCenteredZero": true, "custom.axisSoftMax": 5, "custom.showPoints": "never" },
  fields: withBand("Against the farm"),
});

const offset = chart({
  id: 9, title: "Direction against the farm", about: "Per UTC day, how far its direction is from that of the other turbines. A step means a moved vane or a reset encoder.",
  queries: [daily('direction_offset_deg AS "Offset"')],
  all: { unit: "degree", noValue: "Needs a direction, and other turbines", "custom.axisCenteredZero": true, "custom.axisSoftMax": 10, "custom.lineWidth": 2 },
  options: NO_LEGEND,
});

const errorLoss = chart({
  id: 10, title: "Lost to yaw error", about: "Per day, an estimate of what pointing off the wind within the dead band costs. The twin expects it, so it is in no other loss.",
  queries: [daily('yaw_error_loss_kwh AS "Per day"')],
  all: { unit: "suffix:kWh", noValue: "Needs vane_deg, and a twin that has learned its effect", min: 0, ...BARS },
  options: NO_LEGEND,
});

const energy = chart({
  id: 4, title: "Drive energy", about: "Per day and phase of a move. It is modelled from the Yaw settings, not metered.",
  queries: [daily('yaw_start_kwh AS "Starting", yaw_run_kwh AS "Running", yaw_brake_kwh AS "Braking"')],
  all: { unit: "suffix:kWh", ...NEEDS, ...STACKED },
  fields: { Starting: color("orange"), Braking: color("purple") },
});

const sectors = histogram({
  id: 5, title: "Hours per sector", about: "Where the nacelle pointed, over every UTC day that the time range touches. A sector runs clockwise from its angle for 22.5°.",
  queries: [daily(Array.from({ length: SECTORS }, (_, sector) => `sum(sector_${String(sector).padStart(2, "0")}_hours) AS "${(sector * 360) / SECTORS}°"`).join(", "))],
});

const directions = chart({
  id: 6, title: "Nacelle and wind direction", about: "The last reading in each step of time, since a mean of angles goes wrong at north. The two should move together.",
  queries: [inSteps('last(wind_direction_deg) AS "Wind", last(nacelle_position_deg) AS "Nacelle"')],
  all: { unit: "degree", ...NEEDS, max: 360, "custom.drawStyle": "points", "custom.pointSize": 3 },
  fields: { Nacelle: color("orange") },
});

export default dashboard({
  uid: "twin-yaw", title: "Yaw", about: "How well each turbine faces the wind, and how much its yaw drive works.", kind: "detail", from: "now-30d", refresh: "1m",
  variables: ONE_TURBINE,
  marks: alertMarks("yaw_activity", "yaw_offset"),
  rows: [
    [9, [24, turbines]],
    [8, [8, misalignment], [8, offset], [8, errorLoss]],
    [
      8,
      [8, perDay(2, "Moves", "Per day. Ten-minute means hide most moves, unless the controller sends yaw_count.", "yaw_moves", "none")],
      [8, perDay(3, "Travel", "Degrees turned per day, in either direction.", "yaw_travel_deg", "degree")],
      [8, energy],
    ],
    [7, [24, sectors]],
    [8, [16, directions], [8, perDay(7, "Kinetic energy", "What turning the nacelle and rotor took per day, from their inertia alone.", "yaw_kinetic_j", "joule")]],
  ],
});
