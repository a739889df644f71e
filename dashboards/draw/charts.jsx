// Grafana's charts are not published. Its older time series draws the lines and dots here; marks and timelines are our own drawing.
import { DataFrameView, dateTimeFormat, getFieldDisplayName, sortDataFrame } from "@grafana/data";
import { TimeSeries, useTheme2 } from "@grafana/ui";
import { useLayoutEffect, useState } from "react";
import { NoData } from "./figures.jsx";

/** @import { DataFrame, Field, PanelProps, TimeRange } from "@grafana/data" */
/** @typedef {{left: number, top: number, width: number, height: number}} Area */

const LEGEND = { showLegend: true, displayMode: "list", placement: "bottom", calcs: [] };
const AXIS_PX = 44;
const LABEL_PX = 90;
const TICK_PX = 160;

/** @type {(range: TimeRange, time: number) => number} From 0 at the start of the range to 1 at its end, and no further. */
const shareOf = ({ from, to }, time) => Math.min(1, Math.max(0, (time - from.valueOf()) / (to.valueOf() - from.valueOf())));

/** @param {PanelProps & {area: Area}} props Annotations that reach into the range, as bars below the plot and lines across it. */
function Marks({ data, options, timeRange, area }) {
  const theme = useTheme2();
  const { regions: { opacity = 0.1 } = {}, lines: { width = 2 } = {} } = options.annotations ?? {};
  const marks = (data.annotations ?? []).flatMap((frame) => new DataFrameView(frame).toArray());
  return marks.filter(({ time, timeEnd }) => time <= timeRange.to.valueOf() && (timeEnd ?? time) >= timeRange.from.valueOf()).map(({ time, timeEnd, title, text, color }, index) => {
    const [start, end] = [time, timeEnd ?? time].map((at) => area.left + (area.width * shareOf(timeRange, at)));
    const paint = theme.visualization.getColorByName(color);
    const style = {
      left: start, top: area.top, width: Math.max(2, end - start), height: area.height + 5, borderBottom: `5px solid ${paint}`,
      borderLeft: time < timeRange.from.valueOf() ? undefined : `${width / 2}px dashed ${paint}`, background: `color-mix(in srgb, ${paint} ${100 * opacity}%, transparent)`,
    };
    return <div key={index} data-mark={title} title={text} style={{ ...style, position: "absolute" }} />;
  });
}

/** @param {PanelProps & {config: import("@grafana/ui").UPlotConfigBuilder}} props */
function PlotMarks({ config, ...props }) {
  const [area, setArea] = useState(/** @type {Area | null} */ (null));
  useLayoutEffect(() => config.addHook("draw", ({ bbox }) => setArea({ ...bbox })), [config]);
  return area && <Marks {...props} area={area} />;
}

/** @param {PanelProps} props */
export function TimeSeriesChart(props) {
  const { data, options, timeRange, timeZone, width, height } = props;
  if (data.series.length === 0) {
    return <NoData {...props} />;
  }
  return (
    <TimeSeries frames={data.series} structureRev={data.structureRev} legend={{ ...LEGEND, ...options.legend }} {...{ timeRange, timeZone, width, height }}>
      {(config) => <PlotMarks {...props} config={config} />}
    </TimeSeries>
  );
}

/** @param {PanelProps} props */
export function XyChart(props) {
  const { data, options, timeRange, timeZone, width, height } = props;
  if (data.series.length === 0) {
    return <NoData {...props} />;
  }

  /** @type {(field: Field) => boolean} */
  const isX = (field) => field.name === options.series[0].x.matcher.options;

  // The time series keeps one dot for each x, so equal ones are moved apart by too little to see.
  /** @type {(field: Field) => Field} */
  const dotted = (field) => ({
    ...field,
    values: isX(field) ? field.values.map((x, row) => x + (row * 1e-9)) : field.values,
    config: { ...field.config, custom: { drawStyle: "points", pointSize: field.config.custom.pointSize?.fixed } },
  });
  const frames = data.series.map((frame) => sortDataFrame(frame, frame.fields.findIndex(isX))).map((frame) => ({ ...frame, fields: frame.fields.filter(({ type }) => type === "number").map(dotted) }));
  return <TimeSeries frames={frames} fields={{ x: isX, y: (field) => !isX(field) }} legend={{ ...LEGEND, ...options.legend }} {...{ timeRange, timeZone, width, height }} />;
}

/** @type {(frame: DataFrame, endMs: number) => {from: number, to: number, text: string, color?: string}[]} A value lasts until the next, and null is a gap. */
function spansOf({ fields: [time, field] }, endMs) {
  const starts = field.values.flatMap((value, row) => (row === 0 || value !== field.values[row - 1] ? [row] : []));
  return starts.flatMap((row, index) => {
    const { text = "", color } = field.display?.(field.values[row]) ?? {};
    return field.values[row] === null ? [] : [{ from: time.values[row], to: time.values[starts[index + 1]] ?? endMs, text, color }];
  });
}

/** @param {PanelProps} props */
export function StateTimeline(props) {
  const { data, options, timeRange, timeZone, width, height } = props;
  if (data.series.length === 0) {
    return <NoData {...props} />;
  }

  const area = { left: LABEL_PX, top: 0, width: width - LABEL_PX, height: height - AXIS_PX };
  const rows = data.series.slice(0, options.perPage).map((frame) => ({ name: getFieldDisplayName(frame.fields[1], frame), spans: spansOf(frame, timeRange.to.valueOf()) }));
  const rowPx = area.height / rows.length;
  const ticks = Math.floor(area.width / TICK_PX);
  const colors = new Map(rows.flatMap(({ spans }) => spans.map(({ text, color }) => [text, color])));

  /** @type {(time: number) => number} */
  const x = (time) => area.left + (area.width * shareOf(timeRange, time));
  return (
    <div style={{ position: "relative", fontSize: 12 }}>
      <svg width={width} height={height - (AXIS_PX / 2)} fill="currentColor" shapeRendering="crispEdges" style={{ display: "block" }}>
        {rows.map(({ name, spans }, row) => (
          <g key={name} data-row={name}>
            <text x={LABEL_PX - 8} y={(row + 0.5) * rowPx} textAnchor="end" dominantBaseline="middle">{name}</text>
            {spans.map(({ from, to, text, color }) =>
              <rect key={from} x={x(from)} y={(row + 0.05) * rowPx} width={x(to) - x(from)} height={0.9 * rowPx} fill={color} data-state={text} data-from={from} data-to={to} />)}
          </g>
        ))}
        {Array.from({ length: ticks }, (_, tick) => timeRange.from.valueOf() + ((tick * timeRange.to.diff(timeRange.from)) / ticks))
          .map((time) => <text key={time} x={x(time)} y={area.height + 18}>{dateTimeFormat(time, { format: "MM/DD HH:mm", timeZone })}</text>)}
      </svg>
      {[...colors].map(([text, color]) => <span key={text} style={{ marginRight: 12 }}><span style={{ color }}>▬</span> {text}</span>)}
      <Marks {...props} area={area} />
    </div>
  );
}
