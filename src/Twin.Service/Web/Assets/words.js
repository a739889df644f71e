/* global Clock, Page */
/* exported Words */
"use strict";

/** How figures, times, states and rules are written for a reader. Times are on the site's clocks. */
const Words = {
  HOUR_MS: 3_600_000,
  DAY_MS: 86_400_000,

  /** A line through less than about a year measures the season, and carried over years it comes to hundreds of per cent. */
  LEAST_LINE_DAYS: 360,

  /** @type {Record<State, string>} */
  STATES: { normal: "Normal", calm: "Calm", storm: "Storm", stopped: "Stopped", curtailed: "Curtailed", icing: "Icing", sensor_fault: "Sensor fault", excluded: "Excluded" },

  CURTAILMENTS: {
    limit: "by a limit from outside", schedule: "by a schedule", derating: "by its own derating", unknown: "for an unknown reason",
  },

  /** @type {Record<Cause, string>} */
  CAUSES: { stopped: "Stopped", curtailed: "Curtailed", icing: "Icing", performance: "Performance" },

  /** A rule that is not listed here is shown by its name. */
  RULES: new Map([
    ["underperformance", "Underperforming"],
    ["degradation", "Degrading"],
    ["stopped_in_wind", "Stopped in wind"],
    ["capped", "Power capped"],
    ["overheating", "Overheating"],
    ["derating", "Derating"],
    ["icing", "Icing"],
    ["sensor_fault", "Sensor fault"],
    ["yaw_activity", "Yaw fault"],
    ["yaw_offset", "Direction jumped"],
    ["no_data", "No data"],
  ]),

  /**
   * @template {string} Key
   * @param {Record<Key, string>} labels
   */
  entries(labels) {
    return /** @type {[Key, string][]} */ (Object.entries(labels));
  },

  /** @type {(name: string) => string} A name such as forced_outage, in words. */
  plain: (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "),

  /** @type {(count: number, noun: string) => string} */
  count: (count, noun) => `${Page.number(count)} ${noun}${count === 1 ? "" : "s"}`,

  /** @type {(wall: string | number) => string} As it stands, with no change of zone: a chart's step, or a day of the statistics. */
  wallTime: (wall) => new Date(wall).toISOString().slice(0, 16).replace("T", " "),

  /** @type {(wall: string | number) => string} Likewise. */
  date: (wall) => new Date(wall).toISOString().slice(0, 10),

  /** @type {(time: string | number, farm?: string) => string} */
  day: (time, farm) => new Date(Clock.toWall(time, farm)).toISOString().slice(0, 10),

  /**
   * @param {string | number} time
   * @param {string} [farm]
   * @returns {string}
   */
  time: (time, farm) => Words.wallTime(Clock.toWall(time, farm)),

  /**
   * With its offset.
   * @param {string | number} time
   * @param {string} [farm]
   * @returns {string}
   */
  moment: (time, farm) => `${Words.time(time, farm)} ${Clock.suffix(time, farm)}`,

  /** @type {(value: Figure, decimals?: number, unit?: string) => string} */
  signed: (value, decimals = 1, unit = "%") => (value !== null && Number(value.toFixed(decimals)) > 0 ? "+" : "") + Page.number(value, decimals, unit),

  /** @type {(value: Figure, unit?: string) => string} About three digits. */
  short: (value, unit = "") => Page.number(value, !value || Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 1 ? 1 : 2, unit),

  /** @type {(kwh: number) => {unit: string, perKwh: number}} The unit that suits amounts up to this. */
  energyUnit: (kwh) => (Math.abs(kwh) >= 1e7 ? { unit: "GWh", perKwh: 1e-6 } : Math.abs(kwh) >= 1e3 ? { unit: "MWh", perKwh: 1e-3 } : { unit: "kWh", perKwh: 1 }),

  /** @type {(kwh: Figure) => string} */
  energy(kwh) {
    const { unit, perKwh } = Words.energyUnit(kwh ?? 0);
    return Words.short(kwh === null ? null : kwh * perKwh, unit);
  },

  /** @type {(hours: number) => string} */
  duration(hours) {
    const seconds = Math.round(hours * 3600);
    if (seconds < 60) {
      return Page.number(seconds, 0, "s");
    }
    return seconds < 3600 ? Page.number(seconds / 60, 0, "min") : Page.number(hours, 1, "h");
  },

  /** @type {(stepMs: number) => string} What follows "per". */
  step(stepMs) {
    const [size, noun] = stepMs >= 7 * Words.DAY_MS ? [stepMs / Words.DAY_MS / 7, "week"] : stepMs >= Words.DAY_MS ? [stepMs / Words.DAY_MS, "day"]
      : stepMs >= Words.HOUR_MS ? [stepMs / Words.HOUR_MS, "hour"] : [stepMs / 60_000, "minute"];
    return size === 1 ? noun : Words.count(size, noun);
  },

  /**
   * Whether the whole record is long enough for a straight line.
   * @param {ShownRange} range
   * @returns {boolean}
   */
  spansAYear: (range) => Date.parse(range.newest) - Date.parse(range.data_from) >= Words.LEAST_LINE_DAYS * Words.DAY_MS,

  /** @type {(name: TurbineName, host: Host) => string} */
  turbine: (name, host) => (host.farms.length > 1 ? `${name.farm} / ${name.turbine}` : name.turbine),

  /**
   * @param {Latest} latest
   * @returns {string}
   */
  latest: ({ state, power_kw, wind_speed_ms }) =>
    [Words.STATES[state], power_kw !== null && Page.number(power_kw, 0, "kW"), wind_speed_ms !== null && Page.number(wind_speed_ms, 1, "m/s")].filter(Boolean).join(" · "),
};
