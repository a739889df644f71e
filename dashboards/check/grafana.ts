// Grafana's published types leave a panel's options open. This ties each kind of panel to its own.
import type { AnnotationQuery, DataLink, FieldConfig as DataFieldConfig, FieldType } from "@grafana/data";
import type { Query, Rule } from "@grafana/grafana-foundation-sdk/alerting";
import type { TypeReduce, TypeThreshold } from "@grafana/grafana-foundation-sdk/expr";
import type * as units from "@grafana/grafana-foundation-sdk/units";
import type { DataQuery } from "@grafana/schema";
import type * as bargauge from "@grafana/schema/dist/esm/raw/composable/bargauge/panelcfg/x/BarGaugePanelCfg_types.gen";
import type * as stat from "@grafana/schema/dist/esm/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen";
import type * as timeline from "@grafana/schema/dist/esm/raw/composable/statetimeline/panelcfg/x/StateTimelinePanelCfg_types.gen";
import type * as table from "@grafana/schema/dist/esm/raw/composable/table/panelcfg/x/TablePanelCfg_types.gen";
import type * as timeseries from "@grafana/schema/dist/esm/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen";
import type * as xychart from "@grafana/schema/dist/esm/raw/composable/xychart/panelcfg/x/XYChartPanelCfg_types.gen";
import type * as core from "@grafana/schema/dist/esm/raw/dashboard/x/Dashboard_types.gen";
import type { CalculateFieldTransformerOptions } from "../../node_modules/@grafana/data/dist/types/transformations/transformers/calculateField";
import type { FilterFieldsByNameTransformerOptions } from "../../node_modules/@grafana/data/dist/types/transformations/transformers/filterByName";
import type { GroupByTransformerOptions } from "../../node_modules/@grafana/data/dist/types/transformations/transformers/groupBy";
import type { SortByTransformerOptions } from "../../node_modules/@grafana/data/dist/types/transformations/transformers/sortBy";
import type { OrganizeFieldsTransformerOptions } from "../../node_modules/@grafana/data/dist/types/transformations/transformers/organize";

/** A type as a file holds it: enumerations are plain strings, and Grafana fills in what is left out. */
type Saved<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]?: Saved<T[K]> } : T;

type With<T, Changes> = Saved<Omit<T, keyof Changes>> & Changes;

type SourceUid = "twin-influxdb";
type Source = { type: "influxdb"; uid: SourceUid };

/** The InfluxDB source publishes no types. These are the keys that its server side reads for a raw query. */
type InfluxQuery = DataQuery & { rawQuery: true; query: string; alias?: string; resultFormat?: "time_series" | "table" };

type Standard = With<core.FieldConfig, Pick<DataFieldConfig, "fieldMinMax"> & {
  unit?: (typeof units)[keyof typeof units] | `suffix:${string}` | `time:${string}`;
  links?: DataLink[];
}>;

type Matcher = { id: "byName" | "byRegexp"; options: string } | { id: "byType"; options: `${FieldType}` };
type Property<T, Prefix extends string> = { [K in keyof T & string]-?: { id: `${Prefix}${K}`; value: T[K] } }[keyof T & string];

type Transformers = {
  calculateField: CalculateFieldTransformerOptions;
  filterFieldsByName: FilterFieldsByNameTransformerOptions;
  groupBy: GroupByTransformerOptions;
  merge: Record<string, never>;
  organize: OrganizeFieldsTransformerOptions;
  sortBy: SortByTransformerOptions;
};
type Transformation = { [Id in keyof Transformers]: { id: Id; options: Saved<Transformers[Id]> } }[keyof Transformers];

type PanelOf<Type, Options, Custom> = With<core.Panel, {
  type: Type;
  description: string;
  datasource: Source;
  targets: InfluxQuery[];
  transformations?: Transformation[];
  options?: Saved<Options>;
  fieldConfig: {
    defaults: Omit<Standard, "custom"> & { custom?: Saved<Custom> };
    overrides: { matcher: Matcher; properties: (Property<Standard, ""> | Property<Saved<Custom>, "custom.">)[] }[];
  };
}>;

type NoCustom = { none?: never };

type Panel =
  | PanelOf<"bargauge", bargauge.Options, NoCustom>
  | PanelOf<"stat", stat.Options, NoCustom>
  | PanelOf<"state-timeline", timeline.Options, timeline.FieldConfig>
  | PanelOf<"table", table.Options, table.FieldConfig & { "hideFrom.viz": boolean }>
  | PanelOf<"timeseries", timeseries.Options, timeseries.FieldConfig>
  // With no version, Grafana takes the options for those of the panel before 11.1 and converts them.
  | (PanelOf<"xychart", xychart.Options, xychart.FieldConfig> & { pluginVersion: string });

export type Dashboard = With<core.Dashboard, {
  uid: string;
  templating: { list: With<core.VariableModel, { datasource?: Source }>[] };
  annotations?: { list: With<core.AnnotationQuery, { datasource: Source; target: InfluxQuery; mappings: Saved<AnnotationQuery["mappings"]> }>[] };
  panels: Panel[];
}>;

type Expression<T> = T extends unknown ? Omit<T, "_implementsDataqueryVariant"> : never;
type RuleQuery = With<Query, { datasourceUid: SourceUid; model: InfluxQuery }> | With<Query, { datasourceUid: "__expr__"; model: Expression<TypeReduce | TypeThreshold> }>;

/** In a provisioning file, the group holds the folder and the organization, and every rule needs a uid. */
export type RuleFile = {
  apiVersion: 1;
  groups: { name: string; folder: string; interval: string; rules: (Omit<Rule, "data" | "folderUID" | "orgID" | "ruleGroup"> & { uid: string; data: RuleQuery[] })[] }[];
};
