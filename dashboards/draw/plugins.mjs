// Fills the registries that Grafana's own application fills: field settings, transformations and panels.
import {
  displayNameOverrideProcessor, FieldType, identityOverrideProcessor, PanelPlugin, standardFieldConfigEditorRegistry, standardTransformers, standardTransformersRegistry,
} from "@grafana/data";
import { setPluginImportUtils } from "@grafana/runtime";
import { StateTimeline, TimeSeriesChart, XyChart } from "./charts.jsx";
import { Bars, Stat, Table } from "./figures.jsx";

/** @import { Field, PanelProps } from "@grafana/data" */

const GRAPH = [
  "drawStyle", "lineWidth", "lineStyle", "lineInterpolation", "fillOpacity", "fillBelowTo", "showPoints", "pointSize", "spanNulls", "insertNulls", "barAlignment", "stacking",
  "axisSoftMin", "axisSoftMax", "axisCenteredZero", "axisLabel",
];

/** @type {Record<string, [import("react").ComponentType<PanelProps>, string[]]>} Each kind of panel, with the custom settings of its fields. */
const PANELS = {
  stat: [Stat, []],
  bargauge: [Bars, []],
  table: [Table, ["width", "minWidth", "align", "cellOptions", "wrapText", "hideFrom.viz"]],
  timeseries: [TimeSeriesChart, GRAPH],
  xychart: [XyChart, ["show", "pointSize"]],
  "state-timeline": [StateTimeline, []],
};

// These are what a panel gets that sets no colour, and both begin with green.
const THRESHOLDS = { mode: "absolute", steps: [{ value: -Infinity, color: "green" }, { value: 80, color: "red" }] };
const PALETTE = { mode: "palette-classic" };

const editor = () => null;

/** @type {(path: string) => import("@grafana/data").FieldConfigPropertyItem} */
const setting = (path) => ({ id: path, path, name: path, editor, override: editor, process: identityOverrideProcessor, shouldApply: () => true });

/** @type {(field: Field) => boolean} */
const isNumber = (field) => field.type === FieldType.number;

/** @type {(id: string) => PanelPlugin} */
function pluginOf(id) {
  const [component, custom] = PANELS[id];
  const plugin = new PanelPlugin(component).useFieldConfig({
    standardOptions: { color: { defaultValue: custom.includes("pointSize") ? PALETTE : { mode: "thresholds" } } },
    useCustomConfig: (builder) => custom.forEach((path) => builder.addCustomEditor(setting(path))),
  });
  plugin.meta = /** @type {never} */ ({ id, info: { version: "13.2.3" } });
  return plugin.setDataSupport({ annotations: id === "timeseries" || id === "state-timeline" });
}

export function registerPlugins() {
  standardFieldConfigEditorRegistry.setInit(() => [
    { ...setting("displayName"), process: displayNameOverrideProcessor, settings: { expandTemplateVars: true } },
    { ...setting("thresholds"), defaultValue: THRESHOLDS },
    ...["min", "max", "fieldMinMax", "decimals"].map((path) => ({ ...setting(path), shouldApply: isNumber })),
    ...["unit", "noValue", "color", "mappings", "links"].map(setting),
  ]);
  const transformers = new Set(/** @type {import("@grafana/data").DataTransformerInfo[]} */ (Object.values(standardTransformers)));
  standardTransformersRegistry.setInit(() => [...transformers].map((info) => ({ id: info.id, name: info.name, transformation: async () => info, editor, imageDark: "", imageLight: "" })));
  const plugins = new Map(Object.keys(PANELS).map((id) => [id, pluginOf(id)]));
  setPluginImportUtils({ getPanelPluginFromCache: (id) => plugins.get(id), importPanelPlugin: (id) => Promise.reject(new Error(`No stand-in draws a panel of the type ${id}.`)) });
}
