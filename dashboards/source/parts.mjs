// What all dashboards are made of: queries, kinds of panel, and the grid.

/** @typedef {Record<string, unknown>} Settings A field's settings by id, such as unit or custom.width. */
/** @typedef {{query: string, alias?: string, resultFormat?: string}} Target */
/**
 * @typedef {object} Spec
 * @property {number} id Links and alert rules name a panel by it, so it never changes.
 * @property {string} title
 * @property {string} about
 * @property {(string | Target)[]} queries
 * @property {Settings} [all] For every field.
 * @property {Record<string, Settings>} [fields] By a field's name, or a /pattern/.
 * @property {object} [options]
 * @property {object[]} [transformations]
 * @property {string} [step] The shortest step of time, where the queries have steps. By default, an interval's.
 * @property {number} [points] The most steps of time. By default, one per pixel.
 */

export const datasource = { type: "influxdb", uid: "twin-influxdb" };

export const FARM = "farm =~ /^${farm:regex}$/";
export const CHOSEN = `${FARM} AND turbine =~ /^\${turbine:regex}$/`;
export const IN_CURRENCY = "currency =~ /^${currency:regex}$/";

/**
 * A daily point stands at the site's midnight, and the next may follow after 23 hours.
 * The ends are in milliseconds, since Grafana rounds seconds up into the next day.
 */
export const DAYS = "time > ${__from}ms - 23h AND time < ${__to}ms";

/** Twin reports every 10 seconds. Whatever claims to be current asks for this, and so is empty once Twin has stopped. */
export const FRESH = "time > now() - 90s";

/** Green is kept for what is known to be well now. A chart of the past never has it, since it would outlast a failure. */
export const COLORS = {
  measured: "blue", twin: "text", quiet: "#8e9aa6", calm: "#33507a", unknown: "#5c6370", stopped: "red", curtailed: "orange", icing: "light-blue", performance: "purple",
};

export const NO_REPORT = "Unknown";
export const NOTHING = "Nothing to list, or no answer from InfluxDB";
export const MWH = { unit: "suffix:MWh", decimals: 1 };
export const SHARE = { unit: "percentunit", decimals: 1 };
export const MONEY = { unit: "locale", decimals: 0 };
export const MOMENT = { unit: "time:YYYY-MM-DD HH:mm", "custom.width": 140, "custom.align": "left" };
export const HIDDEN = { "custom.hideFrom.viz": true };
export const BARS = { "custom.drawStyle": "bars", "custom.barAlignment": 1, "custom.fillOpacity": 80, "custom.lineWidth": 0 };
export const STACKED = { ...BARS, "custom.stacking": { mode: "normal" } };

/** A line passes over the empty steps between hourly means, and breaks at any longer gap. */
export const LINE = { "custom.spanNulls": 3_700_000, "custom.showPoints": "never" };

/** @type {(fixedColor: string) => Settings} */
export const color = (fixedColor) => ({ color: { mode: "fixed", fixedColor } });

/** @type {(fixedColor: string) => Settings} For series that cannot be named in advance. */
export const shades = (fixedColor) => ({ color: { mode: "shades", fixedColor } });

/** @type {(base: string, ...steps: [number, string][]) => Settings} The base is also the colour of no value. */
export const colorFrom = (base, ...steps) => ({
  color: { mode: "thresholds" },
  thresholds: { mode: "absolute", steps: [{ color: base, value: null }, ...steps.map(([value, name]) => ({ color: name, value }))] },
});

/** @type {(options: Record<string, {text?: string, color?: string}>) => Settings} */
export const mapped = (options) => ({ mappings: [{ type: "value", options }] });

/** @type {(title: string, url: string) => Settings} */
export const link = (title, url) => ({ links: [{ title, url }] });

/** @type {(uid: string, range?: string) => string} The address of a dashboard for the turbine of a row. */
export const toTurbine = (uid, range = "${__url_time_range}") => `/d/${uid}?var-farm=\${__data.fields.farm:percentencode}&var-turbine=\${__data.fields.turbine:percentencode}&${range}`;

/** @type {(field: string, desc?: boolean) => object} Rows that tie keep their order. */
export const sortBy = (field, desc = true) => ({ id: "sortBy", options: { sort: [{ field, desc }] } });

/** @type {(...names: string[]) => object} */
export const ordered = (...names) => ({ id: "organize", options: { indexByName: Object.fromEntries(names.map((name, index) => [name, index])) } });

export const WITHOUT_TIME = { id: "filterFieldsByName", options: { exclude: { names: ["Time"] } } };
export const MERGE = { id: "merge", options: {} };

/** @type {(type: string, target: Omit<Target, "query">, spec: Spec, defaults: Settings, options: object) => object} */
function panel(type, target, { id, title, about, queries, all, fields = {}, transformations, step = "10m", points, ...spec }, defaults, options) {
  const settings = Object.entries({ ...defaults, ...all });
  const custom = settings.filter(([key]) => key.startsWith("custom.")).map(([key, value]) => [key.slice("custom.".length), value]);
  const targets = queries.map((query, index) => ({ refId: "ABCD"[index], rawQuery: true, ...target, ...(typeof query === "string" ? { query } : query) }));
  return {
    id, type, title, description: about, pluginVersion: "13.2.3", datasource, maxDataPoints: points,
    interval: targets.some(({ query }) => query.includes("$__interval")) ? step : undefined,
    targets,
    transformations,
    fieldConfig: {
      defaults: { ...Object.fromEntries(settings.filter(([key]) => !key.startsWith("custom."))), custom: custom.length > 0 ? Object.fromEntries(custom) : undefined },
      overrides: Object.entries(fields).map(([name, own]) => ({
        matcher: { id: name.startsWith("/") ? "byRegexp" : "byName", options: name },
        properties: Object.entries(own).map(([key, value]) => ({ id: key, value })),
      })),
    },
    options: { ...options, ...spec.options },
  };
}

export const AS_TABLE = { resultFormat: "table" };
const BY_COLUMN = { resultFormat: "time_series", alias: "$col" };

// Alerts last for weeks and overlap, so shading each would tint the whole chart.
const MARKS = { annotations: { regions: { opacity: 0 }, lines: { width: 1 } } };

/** @param {Spec} spec */
export const stat = (spec) => panel("stat", BY_COLUMN, spec, { noValue: NO_REPORT, ...color("text") },
  { graphMode: "none", colorMode: "value", textMode: "value_and_name", justifyMode: "center", wideLayout: false, orientation: "vertical", text: { titleSize: 13 } });

/** @param {Spec} spec A column with a minWidth of its own would push the others out of the panel, so each has a width or shares the rest. */
export const table = (spec) => panel("table", AS_TABLE, spec, { noValue: NOTHING, ...color("text"), "custom.minWidth": 50 }, { cellHeight: "sm" });

/** @param {Spec} spec */
export const chart = (spec) => panel("timeseries", BY_COLUMN, spec, color(COLORS.measured), { tooltip: { mode: "multi" }, ...MARKS });

/** @param {Spec} spec */
export const timeline = (spec) => panel("state-timeline", BY_COLUMN, spec, color("text"), { showValue: "never", perPage: 20, ...MARKS });

/** @param {Spec} spec */
export const histogram = (spec) => panel("bargauge", BY_COLUMN, spec, { unit: "suffix:h", decimals: 0, min: 0, ...color(COLORS.measured) },
  { orientation: "vertical", displayMode: "basic", showUnfilled: false, valueMode: "text", text: { titleSize: 12, valueSize: 12 } });

/** @type {(x: string, spec: Spec) => object} */
export const scatter = (x, spec) => panel("xychart", AS_TABLE, spec, { ...color(COLORS.measured), "custom.show": "points", "custom.pointSize": { fixed: 3 } },
  { mapping: "auto", series: [{ x: { matcher: { id: "byName", options: x } } }] });

export const NO_LEGEND = { legend: { showLegend: false } };

/** @type {(name: string, label: string, query: string, more?: object) => object} */
export const variable = (name, label, query, more = {}) => ({ name, label, type: "query", datasource, query, refresh: 1, sort: 7, ...more });

export const ANY = { multi: true, includeAll: true, allValue: ".*", current: { text: "All", value: "$__all" } };

/**
 * @param {object} spec
 * @param {string} spec.uid
 * @param {string} spec.title
 * @param {string} spec.about
 * @param {"overview" | "detail"} spec.kind Details pass their turbine on to each other.
 * @param {string} spec.from
 * @param {string} spec.refresh
 * @param {object[]} spec.variables
 * @param {object[]} spec.marks
 * @param {[number, ...[number, object][]][]} spec.rows Each has its height, and then its panels with their widths.
 */
export function dashboard({ uid, title, about, kind, from, refresh, variables, marks, rows }) {
  const panels = [];
  let y = 0;
  for (const [h, ...cells] of rows) {
    let x = 0;
    for (const [w, cell] of cells) {
      panels.push({ ...cell, gridPos: { x, y, w, h } });
      x += w;
    }
    y += h;
  }

  return {
    uid, title, description: about, tags: [`twin-${kind}`], schemaVersion: 42, timezone: "utc", time: { from, to: "now" }, refresh, graphTooltip: 1,
    links: [{ type: "dashboards", tags: ["twin-overview"] }, { type: "dashboards", tags: ["twin-detail"], includeVars: kind === "detail" }],
    templating: { list: variables },
    annotations: { list: marks },
    panels,
  };
}
