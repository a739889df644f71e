// The panels that are a thin layer over a component of @grafana/ui.
import { cacheFieldDisplayNames, getDisplayValueAlignmentFactors, getFieldDisplayValues } from "@grafana/data";
import { BarGauge, BigValue, useTheme2, VizRepeater } from "@grafana/ui";
import { TableNG } from "@grafana/ui/unstable";

/** @import { FieldDisplay, PanelProps } from "@grafana/data" */
/** @typedef {import("@grafana/ui").VizRepeaterRenderValueProps<FieldDisplay, import("@grafana/data").DisplayValueAlignmentFactors>} Place */

/** @param {PanelProps} props What a panel says when it has no rows, be that for want of data or after an error. */
export const NoData = ({ fieldConfig }) => <p style={{ display: "grid", placeItems: "center", height: "100%", opacity: 0.65, textAlign: "center" }}>{fieldConfig.defaults.noValue ?? "No data"}</p>;

/** @param {PanelProps & {spacing: number, autoGrid: boolean, draw: (place: Place) => import("react").JSX.Element}} props */
function Values({ data, options, fieldConfig, replaceVariables, timeZone, width, height, renderCounter, spacing, autoGrid, draw }) {
  const theme = useTheme2();
  const reduceOptions = { calcs: ["lastNotNull"], ...options.reduceOptions };
  return (
    <VizRepeater
      getValues={() => getFieldDisplayValues({ data: data.series, reduceOptions, fieldConfig, replaceVariables, theme, timeZone })}
      getAlignmentFactors={getDisplayValueAlignmentFactors}
      renderValue={(place) => <div data-value={place.value.display.title ?? ""} style={{ display: "contents" }}>{draw(place)}</div>}
      source={data}
      orientation={options.orientation ?? "auto"}
      itemSpacing={spacing}
      {...{ width, height, renderCounter, autoGrid }}
    />
  );
}

/** @param {PanelProps} props */
export function Stat(props) {
  const theme = useTheme2();
  const { colorMode = "value", graphMode, justifyMode, textMode = "auto", text, wideLayout = true } = props.options;

  /** @param {Place} place */
  const draw = ({ value, width, height, alignmentFactors, count }) =>
    <BigValue value={value.display} disableWideLayout={!wideLayout} {...{ width, height, alignmentFactors, count, theme, colorMode, graphMode, justifyMode, textMode, text }} />;
  return <Values {...props} spacing={3} autoGrid draw={draw} />;
}

/** @param {PanelProps} props */
export function Bars(props) {
  const theme = useTheme2();
  const { displayMode, showUnfilled, valueMode, text } = props.options;

  /** @param {Place} place */
  const draw = ({ value, width, height, alignmentFactors, orientation }) =>
    <BarGauge value={value.display} field={value.field} valueDisplayMode={valueMode} {...{ width, height, alignmentFactors, orientation, theme, displayMode, showUnfilled, text }} />;
  return <Values {...props} spacing={10} autoGrid={false} draw={draw} />;
}

/** @param {PanelProps} props */
export function Table(props) {
  const { data, options, width, height, fieldConfig } = props;
  if (!data.series[0]?.length) {
    return <NoData {...props} />;
  }
  if (data.series.length > 1) {
    throw new Error("A table shows one frame at a time, so its queries must be merged.");
  }
  cacheFieldDisplayNames(data.series);
  return <TableNG data={data.series[0]} sortBy={options.sortBy} cellHeight={options.cellHeight ?? "sm"} structureRev={data.structureRev} {...{ width, height, fieldConfig }} />;
}
