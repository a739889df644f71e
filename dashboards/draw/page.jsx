// Turns a dashboard's JSON into a scene of @grafana/scenes, which then does the variables, time range, queries, transformations and grid.
import { EventBusSrv, locationUtil, ThemeContext } from "@grafana/data";
import { initPluginTranslations } from "@grafana/i18n";
import { config, setAppEvents } from "@grafana/runtime";
import {
  ConstantVariable, dataLayers, EmbeddedScene, QueryVariable, SceneControlsSpacer, SceneDataLayerSet, SceneDataTransformer, SceneGridItem, SceneGridLayout, SceneQueryRunner,
  SceneTimePicker, SceneTimeRange, SceneVariableSet, VariableValueSelectors, VizPanel,
} from "@grafana/scenes";
import { GlobalStyles, PortalContainer } from "@grafana/ui";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { BrowserRouter } from "react-router-dom";
import { describe, greenPixels } from "./describe.mjs";
import { laterMs, traffic, registerInfluxDb } from "./influx.mjs";
import { registerPlugins } from "./plugins.mjs";

/** @import { AnnotationQuery } from "@grafana/data" */
/** @import { Panel, VariableModel } from "@grafana/schema" */

const QUIET_MS = 100;
const QUIET_ROUNDS = 3;

/** @param {Document} page */
const dashboardIn = (page) => JSON.parse(page.getElementById("dashboard")?.textContent ?? "");

const root = createRoot(/** @type {HTMLElement} */ (document.getElementById("page")));
let dashboard = dashboardIn(document);
let parameters = new URLSearchParams(location.search);

/** @param {"from" | "to"} name An address may give it in Unix milliseconds, as the links of alerts do. */
function endOfRange(name) {
  const text = parameters.get(name) ?? dashboard.time[name];
  return /^\d+$/.test(text) ? new Date(Number(text)).toISOString() : text;
}

/** @param {VariableModel} model */
function variableOf({ type, current, name, label, query, datasource, multi, includeAll, allValue, sort, refresh, hide }) {
  if (type === "constant") {
    return new ConstantVariable({ name, value: String(query), hide });
  }
  const chosen = parameters.getAll(`var-${name}`);
  const value = chosen.length === 0 ? current?.value ?? "" : multi ? chosen : chosen[0];
  return new QueryVariable({ name, label, query: String(query), datasource, isMulti: multi, includeAll, defaultToAll: includeAll, allValue, sort, refresh, hide, value, text: value });
}

/** @param {Panel & {interval?: string}} model */
function panelOf({ id, type, title, description, options, fieldConfig, datasource, targets, interval, maxDataPoints, transformations = [] }) {
  const $data = new SceneQueryRunner({ datasource, queries: /** @type {never} */ (targets), minInterval: interval, maxDataPoints, maxDataPointsFromWidth: true });
  return new VizPanel({
    key: `panel-${id}`, pluginId: type, title, description, options, fieldConfig: /** @type {never} */ (fieldConfig), $data: new SceneDataTransformer({ $data, transformations: /** @type {never} */ (transformations) }),
  });
}

async function prepare() {
  const realNow = Date.now;
  Date.now = () => realNow() + laterMs();
  Object.assign(window, { __grafana_public_path__: "/public/" });
  await initPluginTranslations("twin");
  locationUtil.initialize({ config: /** @type {never} */ (config), getTimeRangeForUrl: () => dashboard.time, getVariablesUrlParams: () => ({}) });
  setAppEvents(new EventBusSrv());
  registerPlugins();
  registerInfluxDb();

  // A panel measures its text as it is drawn, so the font has to be there first.
  const fonts = Object.entries({ Regular: "400", Medium: "500" }).map(([name, weight]) => new FontFace("Inter", `url(/Inter-${name}.woff2)`, { weight }).load());
  (await Promise.all(fonts)).forEach((font) => document.fonts.add(font));
}

function draw() {
  /** @type {SceneGridItem[]} */
  const children = dashboard.panels.map((/** @type {Panel} */ model) =>
    new SceneGridItem({ x: model.gridPos?.x, y: model.gridPos?.y, width: model.gridPos?.w, height: model.gridPos?.h, body: panelOf(model) }));
  const layers = dashboard.annotations.list.map((/** @type {AnnotationQuery} */ query) => new dataLayers.AnnotationsDataLayer({ name: query.name, query }));
  const scene = new EmbeddedScene({
    $timeRange: new SceneTimeRange({ from: endOfRange("from"), to: endOfRange("to"), timeZone: parameters.get("timezone") ?? dashboard.timezone ?? "browser" }),
    $variables: new SceneVariableSet({ variables: dashboard.templating.list.map(variableOf) }),
    $data: new SceneDataLayerSet({ layers }),
    controls: [new VariableValueSelectors({}), new SceneControlsSpacer(), new SceneTimePicker({})],
    body: new SceneGridLayout({ children, isLazy: false, isDraggable: false, isResizable: false }),
  });

  root.render(
    <BrowserRouter>
      <ThemeContext.Provider value={config.theme2}>
        <GlobalStyles />
        <div style={{ padding: "8px 16px" }}><scene.Component model={scene} /></div>
        <PortalContainer />
      </ThemeContext.Provider>
    </BrowserRouter>,
  );

  const panels = children.map((item) => /** @type {VizPanel} */ (item.state.body));
  const isDone = () => traffic.pending === 0 && panels.every((panel) => ["Done", "Error"].includes(panel.state.$data?.state.data?.state ?? ""));
  return {
    greenPixels,

    /** Waits until nothing has been loading for a while. */
    async describe() {
      for (let quiet = 0; quiet < QUIET_ROUNDS; quiet = isDone() ? quiet + 1 : 0) {
        await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), QUIET_MS));
      }
      return { errors: traffic.errors, panels: panels.map(describe) };
    },
  };
}

/** Takes the dashboard away, so that a change of the window's size does not lay it out again. */
const clear = () => flushSync(() => root.render(null));

/** @param {string} address Shows it as a new page would, without the seconds that Grafana's packages take to load. */
async function redraw(address) {
  clear();
  history.replaceState(null, "", address);
  dashboard = dashboardIn(new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html"));
  parameters = new URLSearchParams(location.search);
  traffic.errors = [];
  Object.assign(window, { drawn: Promise.resolve(draw()) });
}

Object.assign(window, { drawn: prepare().then(draw), clear, redraw });
