// Stands in for Grafana's InfluxQL data source, most of which runs on its server. It knows only what the dashboards use.
import { createDataFrame, FieldType, getFieldTypeFromValue, LoadingState } from "@grafana/data";
import { setDataSourceSrv, setRunRequest } from "@grafana/runtime";
import { sceneGraph } from "@grafana/scenes";
import { from } from "rxjs";

/** @import { DataFrame, DataQueryRequest, PanelData } from "@grafana/data" */
/** @typedef {{refId: string, query: string, alias?: string, resultFormat?: string}} Target */
/** @typedef {{name: string, tags?: Record<string, string>, columns: string[], values?: unknown[][]}} Series */

/** @type {(name: string) => string | null} */
const parameter = (name) => new URLSearchParams(location.search).get(name);

/** With later=MS in the address, the page is drawn as it would be that much later if nothing more were written. */
export const laterMs = () => Number(parameter("later") ?? 0);

/** The queries that are under way, and the errors of those that have failed. */
export const traffic = { pending: 0, errors: /** @type {string[]} */ ([]) };

/** @type {(query: string, request: DataQueryRequest<Target>) => Promise<Series[]>} */
async function ask(query, { scopedVars, range, interval }) {
  const expanded = query.replaceAll("$timeFilter", `time >= ${range.from.valueOf()}ms and time <= ${range.to.valueOf()}ms`).replaceAll("$__interval", interval);
  const statement = sceneGraph.interpolate(scopedVars.__sceneObject?.value.valueOf(), expanded, scopedVars).replaceAll("now()", laterMs() ? `now() + ${laterMs()}ms` : "now()");
  traffic.pending++;
  try {
    const response = await fetch("/query", { method: "POST", body: new URLSearchParams({ q: statement, db: parameter("db") ?? "wind", epoch: "ms" }) });
    const { error, results: [result] = [{ error }] } = await response.json();
    if (result.error) {
      traffic.errors.push(`${result.error}: ${statement}`);
      throw new Error(result.error);
    }
    return result.series ?? [];
  } finally {
    traffic.pending--;
  }
}

/** @type {(name: string, values: unknown[]) => {name: string, values: unknown[], type: FieldType}} */
function fieldOf(name, values) {
  if (name === "time") {
    return { name: "Time", values, type: FieldType.time };
  }

  // InfluxDB sends no types, so a column of nulls has none.
  const known = values.find((value) => value !== null);
  return { name, values, type: known === undefined ? FieldType.other : getFieldTypeFromValue(known) };
}

/** @type {(all: Series[], target: Target) => DataFrame[]} One frame: the time, the tags, and then the other columns. */
function asTable(all, { refId }) {
  if (all.length === 0) {
    return [];
  }
  const [time, ...columns] = all[0].columns;
  const rows = all.flatMap(({ tags = {}, values = [] }) => values.map(([first, ...others]) => [first, ...Object.values(tags), ...others]));
  const names = [time, ...Object.keys(all[0].tags ?? {}), ...columns];
  return [createDataFrame({ refId, name: all[0].name, fields: names.map((name, index) => fieldOf(name, rows.map((row) => row[index]))) })];
}

/** @type {(all: Series[], target: Target) => DataFrame[]} A frame for each column of each series, named by the alias. */
function asTimeSeries(all, { refId, alias = "$col" }) {
  return all.flatMap(({ tags = {}, columns, values = [] }) => columns.slice(1).map((column, index) => {
    const name = alias.replace(/\$(?:col|tag_(\w+))/g, (_, tag) => (tag ? tags[tag] : column));
    const value = { ...fieldOf("Value", values.map((row) => row[index + 1])), labels: tags, config: { displayNameFromDS: name } };
    return createDataFrame({ refId, name, fields: [fieldOf("time", values.map(([time]) => time)), value] });
  }));
}

/** @type {(request: DataQueryRequest<Target>) => Promise<PanelData>} */
async function run(request) {
  try {
    const frames = await Promise.all(request.targets.map(async (target) => (target.resultFormat === "table" ? asTable : asTimeSeries)(await ask(target.query, request), target)));
    return { state: LoadingState.Done, series: frames.flat(), timeRange: request.range, request };
  } catch (error) {
    return { state: LoadingState.Error, series: [], errors: [{ message: String(error) }], timeRange: request.range, request };
  }
}

export function registerInfluxDb() {
  const reference = { type: "influxdb", uid: "twin-influxdb" };
  const source = {
    ...reference,
    meta: {},
    annotations: {},
    getRef: () => reference,

    /** @type {(query: string, request: DataQueryRequest<Target>) => Promise<{text: string}[]>} */
    async metricFindQuery(query, request) {
      const values = (await ask(query, request)).flatMap((series) => series.values ?? []).map((row) => String(row.at(-1)));
      return [...new Set(values)].map((text) => ({ text }));
    },
  };
  setDataSourceSrv(/** @type {never} */ ({ get: async () => source, getInstanceSettings: () => source }));
  setRunRequest((_, request) => from(run(/** @type {DataQueryRequest<Target>} */ (request))));
}
