/* global Charts, Clock, Page, Words */
/* exported Plots */
"use strict";

/**
 * @typedef {object} Trace
 * @property {string} name
 * @property {Column} values
 * @property {string} color A variable of the stylesheets.
 * @property {"bar" | "line" | "dots"} [kind] Bars are stacked, and are the default.
 * @property {number} [width]
 * @property {string} [unit] Puts the trace on an axis of its own, at the right.
 */

/** The kinds of chart that several parts of the console share. */
const Plots = (() => {
  const SLIGHT_SHARE = 0.02;
  const FEW_CLASSES = 8;

  // These name an axis, and would read badly after a number.
  const NOT_UNITS = ["moves", "stays", "Cp", "λ"];
  const COMPASS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"];

  /** @type {(values: Column) => boolean} */
  const any = (values) => values.some((value) => value !== null);

  /**
   * @param {Trace} trace
   * @param {(index: number) => number} place
   * @returns {import("echarts").SeriesOption}
   */
  function draw({ name, values, color, kind = "bar", width = 2, unit }, place) {
    const shared = { name, color: Charts.color(color), yAxisIndex: unit ? 1 : 0, emphasis: { disabled: true } };
    const data = values.map((value, index) => [place(index), value]);
    if (kind === "bar") {
      return { ...shared, type: "bar", stack: "all", barCategoryGap: "18%", barMaxWidth: 48, data };
    }
    if (kind === "dots") {
      return { ...shared, type: "scatter", large: true, largeThreshold: 200, symbolSize: 3.5, data: data.filter(([, value]) => value !== null) };
    }

    // A value with no neighbour would leave no mark on a line.
    const alone = (/** @type {number} */ index) => values[index] !== null && (values[index - 1] ?? null) === null && (values[index + 1] ?? null) === null;
    return {
      ...shared,
      type: "line",
      z: unit ? 2 : 3,
      symbol: "none",
      showAllSymbol: true,
      lineStyle: { width },
      data: data.map((value, index) => (alone(index) ? { value, symbol: "circle", symbolSize: 5 } : value)),
    };
  }

  /** @type {(unit: string, side?: "left" | "right") => import("echarts").YAXisComponentOption} */
  const valueAxis = (unit, side = "left") => ({
    type: "value",
    name: unit,
    nameGap: 12,
    nameTextStyle: { align: side === "left" ? "right" : "left" },
    splitLine: { show: side === "left" },

    // A turbine at rest draws a few kW, on which a whole step below zero would be wasted. Null leaves the choice to ECharts, though its types omit that.
    min: ({ min, max }) => /** @type {number} */ (min < 0 && -min < SLIGHT_SHARE * max ? 0 : null),
  });

  /** @type {(lines: (index: number) => [string, ...string[]]) => import("echarts").TooltipComponentOption} */
  const axisTooltip = (lines) => ({ trigger: "axis", formatter: (points) => Charts.tooltip(...lines([points].flat()[0].dataIndex)) });

  /** @type {(traces: {name: string, kind?: string}[]) => import("echarts").LegendComponentOption} */
  const legend = (traces) => ({
    show: traces.length > 1,
    itemGap: 10,
    itemWidth: 12,
    data: traces.map(({ name, kind }) => ({ name, icon: kind === "line" ? "path://M0 0H12V3H0Z" : kind === "dots" ? "circle" : "roundRect" })),
  });

  /** @type {(entries: number) => number} A long legend takes two lines on a phone. */
  const top = (entries) => (entries > 3 && innerWidth < 560 ? 72 : entries > 1 ? 50 : 28);

  /** @type {(traces: Trace[], index: number, unit: string) => string[]} */
  const readings = (traces, index, unit) => traces.filter(({ values }) => values[index] !== null).map(({ name, values, unit: own = unit }) => {
    const [value, suffix] = [values[index], NOT_UNITS.includes(own) ? "" : own];
    return `${name}: ${Number.isInteger(value) ? Page.number(value, 0, suffix) : Words.short(value, suffix)}`;
  });

  /** @type {(unit: string, traces: Trace[]) => ChartOption} */
  const frame = (unit, traces) => ({
    legend: legend(traces),
    grid: { top: top(traces.length) },
    yAxis: [valueAxis(unit), { ...valueAxis(traces.find((trace) => trace.unit)?.unit ?? "", "right"), show: traces.some((trace) => trace.unit), alignTicks: false }],
  });

  /** @type {import("echarts").XAXisComponentOption} */
  const timeAxis = {
    type: "time",
    splitLine: { show: false },
    splitNumber: 4,
    axisLabel: { formatter: { year: "{yyyy}", month: "{MMM}", day: "{d} {MMM}", hour: "{HH}:{mm}", minute: "{HH}:{mm}" } },
  };

  return {
    any,
    valueAxis,
    axisTooltip,
    legend,
    top,
    timeAxis,

    /** @type {(values: Column, factor: number) => Column} */
    scaled: (values, factor) => values.map((value) => (value === null ? null : value * factor)),

    /** @type {(message: string) => HTMLElement} What stands in place of a chart that has nothing to show. */
    nothing: (message) => Page.element("p", "nothing", message),

    /**
     * @param {string} description
     * @param {Series} series Its steps are on the site's clocks already.
     * @param {string} unit
     * @param {Trace[]} all Those with no value are left out.
     * @param {{zoom?: boolean, max?: number, empty?: string}} [options]
     */
    overTime(description, { start_ms: startMs, step_ms: stepMs }, unit, all, { zoom = false, max, empty = "No data in this range." } = {}) {
      const traces = all.filter((trace) => any(trace.values));
      if (traces.length === 0) {
        return Plots.nothing(empty);
      }

      const timeOf = (/** @type {number} */ index) => startMs + index * stepMs;
      const day = (/** @type {number} */ index) => `${stepMs > Words.DAY_MS ? "From " : ""}${Words.date(timeOf(index))}`;
      const title = (/** @type {number} */ index) => (stepMs < Words.DAY_MS ? `${Words.wallTime(timeOf(index))} ${Clock.name()}` : day(index));
      const steps = traces[0].values.length;
      return Charts.create(description, () => {
        const option = frame(unit, traces);
        return {
          ...option,
          useUTC: true,
          grid: { ...option.grid, bottom: zoom ? 56 : 28 },
          xAxis: { ...timeAxis, min: timeOf(-0.6), max: timeOf(steps - 0.4), minInterval: Math.min(stepMs, Words.DAY_MS) },
          yAxis: [option.yAxis].flat().map((axis, index) => ({ ...axis, max: index === 0 ? max : undefined })),
          dataZoom: zoom ? [{ type: "slider", height: 18, bottom: 6, showDataShadow: false, brushSelect: false, showDetail: false }] : [],
          tooltip: {
            trigger: "axis",
            formatter(points) {
              const index = Math.round((/** @type {number[]} */ ([points].flat()[0].value)[0] - startMs) / stepMs);
              return Charts.tooltip(title(index), ...readings(traces, index, unit));
            },
          },
          series: traces.map((trace) => draw(trace, timeOf)),
        };
      });
    },

    /**
     * @param {string} description
     * @param {string} axisTitle
     * @param {string[]} classes
     * @param {string} unit
     * @param {Trace[]} traces
     */
    byClass: (description, axisTitle, classes, unit, traces) => Charts.create(description, () => ({
      ...frame(unit, traces),
      xAxis: { type: "category", data: classes, axisLabel: classes.length <= FEW_CLASSES ? { interval: 0, fontSize: innerWidth < 560 ? 9 : 11 } : {}, ...Charts.axisTitle(axisTitle) },
      tooltip: axisTooltip((index) => [`${axisTitle}: ${classes[index]}`, ...readings(traces, index, unit)]),
      series: traces.map((trace) => draw(trace, (index) => index)),
    })),

    /**
     * Sectors clockwise from north.
     * @param {string} description
     * @param {{value: number, lines: string[]}[]} sectors
     * @param {string} color
     */
    rose: (description, sectors, color) => Charts.create(description, () => ({
      polar: [{ radius: "78%" }, { radius: "78%" }],
      radiusAxis: [{ min: 0, splitNumber: 4, axisLabel: { show: false }, axisLine: { show: false }, axisTick: { show: false } }, { polarIndex: 1, show: false }],
      angleAxis: [
        { type: "category", show: false, data: sectors.map((_, index) => index) },
        { type: "value", polarIndex: 1, min: 0, max: 360, interval: 45, axisLabel: { formatter: (/** @type {number} */ degrees) => COMPASS[degrees / 22.5] ?? "" } },
      ],
      tooltip: {
        formatter(point) {
          const index = [point].flat()[0].dataIndex;
          return Charts.tooltip(Plots.sector(index), ...sectors[index].lines);
        },
      },
      series: [{ type: "bar", coordinateSystem: "polar", barCategoryGap: "8%", color: Charts.color(color), data: sectors.map(({ value }) => value) }],
    })),

    /** @type {(index: number) => string} */
    sector: (index) => `${COMPASS[index]} to ${COMPASS[(index + 1) % COMPASS.length]}`,

    /** @type {(...cards: Content[]) => HTMLElement} */
    grid: (...cards) => Page.element("div", "grid", ...cards),

    /** @type {(title: string, caption: string, ...content: Content[]) => HTMLElement} One subject of a page. */
    section: (title, caption, ...content) => Page.set(
      Page.element("section", "subject", Page.element("header", "", Page.element("h2", "", title), Page.element("p", "muted", caption)), ...content), { "data-key": title }),
  };
})();
