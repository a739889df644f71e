/* global Charts, Page */
"use strict";

// The page of `twin scaling --html`. Its data is the command's JSON, and the rows of each fit.
(() => {
  /**
   * @typedef {{k: number, n: number, m: number | null, r2: number | null, rows: number}} Law
   * @typedef {Law & {y: string, median_error_pct: number | null, classes: (Law & {class: string})[], reason: string | null}} Fit
   * @typedef {{y: string, class: string | null, x: number, density: number | null, value: number | null, extrapolated: boolean}} Prediction
   * @typedef {{y: string, variant: string, baseline: string, closer: number, baseline_closer: number, ties: number,
   *   median_error_pct: number | null, baseline_median_error_pct: number | null}} Comparison
   * @typedef {{name: string, x: number, y: number, density: number | null, class: string | null, fitted: boolean}} Point
   * @typedef {{x: string, variant: string, fits: Fit[], predictions: Prediction[], comparisons: Comparison[], notes: string[]}} Scaling
   */
  const { report, points } = /** @type {{report: Scaling, points: Point[][]}} */ (Page.data());

  const ALL_CLASSES = "All";
  const SERIES_COLORS = 8;

  const classes = [...new Set(report.fits.flatMap((fit) => fit.classes.map((own) => own.class)))];

  /** @type {(name: string) => string} The same in every plot. The last series colour is kept for rows of no class. */
  const classColor = (name) => Charts.color(`series-${(classes.indexOf(name) % (SERIES_COLORS - 1)) + 1}`);

  /** @type {(value: number | null) => string} */
  const figure = (value) => value?.toLocaleString("en", { maximumSignificantDigits: 5, notation: value < 1e-4 || value >= 1e12 ? "scientific" : "standard" }) ?? "–";

  /**
   * An axis of logarithms with ticks at round values. The log axis of ECharts has only powers of ten, and rotors span less than one.
   * @param {string} title
   * @param {number[]} values
   */
  function logAxis(title, values) {
    const logs = values.map(Math.log10).sort((a, b) => a - b);
    const span = logs[logs.length - 1] - logs[0];
    const [min, max] = [logs[0] - 0.05 * span, logs[logs.length - 1] + 0.05 * span];
    const steps = span > 3 ? [1] : span > 1.2 ? [1, 2, 5] : span > 0.5 ? [1, 1.5, 2, 3, 5, 7] : [1, 1.2, 1.4, 1.6, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];
    const round = Array.from({ length: Math.floor(max) - Math.floor(min) + 1 }, (_, decade) => Math.floor(min) + decade)
      .flatMap((decade) => steps.map((step) => decade + Math.log10(step)))
      .filter((tick) => tick >= min && tick <= max);
    const customValues = round.length > 1 ? round : [logs[0], logs[logs.length - 1]];
    /** @type {(tick: number) => string} */
    const formatter = (tick) => (10 ** tick).toLocaleString("en", { maximumSignificantDigits: 4, notation: tick < -4 || tick > 14 ? "scientific" : tick >= 5 ? "compact" : "standard" });
    return { type: /** @type {const} */ ("value"), min, max, ...Charts.axisTitle(title), axisLine: { onZero: false }, axisTick: { customValues }, axisLabel: { customValues, formatter } };
  }

  /**
   * @param {Fit} fit
   * @param {Point[]} rows
   * @param {Prediction[]} predictions
   * @returns {import("echarts").EChartsOption}
   */
  function plot(fit, rows, predictions) {
    const predicted = predictions.flatMap((each) => (each.value === null || each.class !== null ? [] : [{ name: "Predicted", x: each.x, y: each.value }]));
    const fitted = rows.filter((row) => row.fitted);

    /** @type {(name: string, members: {name: string, x: number, y: number}[], look: import("echarts").ScatterSeriesOption) => import("echarts").SeriesOption[]} */
    const scatter = (name, members, look) => (members.length === 0 ? [] : [{
      type: "scatter",
      name,
      symbolSize: 7,
      data: members.map(({ x, y }) => [Math.log10(x), Math.log10(y)]),
      tooltip: { formatter: ({ dataIndex }) => Charts.tooltip(members[dataIndex].name, `${report.x}: ${figure(members[dataIndex].x)}`, `${fit.y}: ${figure(members[dataIndex].y)}`) },
      ...look,
    }]);

    /** @type {(name: string, law: Law, members: Point[], color: string) => import("echarts").SeriesOption} */
    const line = (name, { k, n, m }, members, color) => {
      const logDensity = m === null ? 0 : members.reduce((sum, row) => sum + Math.log10(row.density ?? 1), 0) / members.length;
      const logX = [...members, ...(members === fitted ? predicted : [])].map(({ x }) => Math.log10(x)).sort((a, b) => a - b);
      const data = [logX[0], logX[logX.length - 1]].map((x) => [x, Math.log10(k) + n * x + (m ?? 0) * logDensity]);
      return { type: "line", name, symbol: "none", silent: true, color, data };
    };

    const unclassed = fitted.filter((row) => !fit.classes.some((own) => own.class === row.class));
    const byClass = fit.classes.flatMap((own) => {
      const members = fitted.filter((row) => row.class === own.class);
      const color = classColor(own.class);
      return [...scatter(own.class, members, { color, z: 4, itemStyle: { opacity: 1 } }), line(own.class, own, members, color)];
    });
    return {
      legend: { type: "scroll" },
      tooltip: {},
      xAxis: logAxis(report.x, [...rows, ...predicted].map(({ x }) => x)),
      yAxis: logAxis(fit.y, [...rows, ...predicted].map(({ y }) => y)),
      series: [
        line(byClass.length > 0 ? "Fit of all" : "Fit", fit, fitted, Charts.color("text")),
        ...scatter("Predicted", predicted, { symbol: "diamond", symbolSize: 14, z: 5, color: Charts.color("critical"), itemStyle: { opacity: 1 } }),
        ...scatter("Left out", rows.filter((row) => !row.fitted), { symbol: "emptyCircle", color: Charts.color("muted") }),
        ...byClass,
        ...scatter(byClass.length > 0 ? "Other rows" : "Rows", unclassed, { color: Charts.color(byClass.length > 0 ? "series-8" : "series-1") }),
      ],
    };
  }

  /** @param {Fit} fit */
  function classTable(fit) {
    return Page.table([{ ...fit, class: ALL_CLASSES }, ...fit.classes], [
      { title: "Class", text: true, cell: (law) => law.class },
      { title: "k", cell: (law) => figure(law.k) },
      { title: "n", cell: (law) => Page.number(law.n, 3) },
      ...(fit.m === null ? [] : [{ title: "m", cell: (/** @type {Law} */ law) => Page.number(law.m, 3) }]),
      { title: "R²", cell: (law) => Page.number(law.r2, 3) },
      { title: "Rows", cell: (law) => Page.number(law.rows) },
    ]);
  }

  /** @param {Prediction[]} predictions */
  function predictionTable(predictions) {
    return Page.table(predictions, [
      { title: `At ${report.x}`, text: true, cell: (each) => figure(each.x) + (each.density === null ? "" : `, density ${figure(each.density)}`) + (each.class ? `, class ${each.class}` : "") },
      { title: "", text: true, cell: (each) => each.extrapolated && Page.element("span", "warning", "extrapolated") },
      { title: "Predicted", cell: (each) => figure(each.value) },
    ]);
  }

  /** @param {Comparison[]} comparisons */
  function comparisonTable(comparisons) {
    const caption = `Variant : ${comparisons[0].baseline}. On how many rows each comes closer to the actual value, when that row is left out of the fit.`;
    return Page.element("div", "comparison", Page.element("p", "muted", caption), Page.table(comparisons, [
      { title: "Variant", text: true, cell: (each) => each.variant.replaceAll("+", " + ") },
      { title: "Closer", cell: (each) => `${Page.number(each.closer)} : ${Page.number(each.baseline_closer)}` },
      { title: "Median error", cell: (each) => `${Page.number(each.median_error_pct, 1)} : ${Page.number(each.baseline_median_error_pct, 1, "%")}` },
    ]));
  }

  /**
   * @param {Fit} fit
   * @param {Point[]} rows
   */
  function card(fit, rows) {
    const predictions = report.predictions.filter(({ y }) => y === fit.y);
    const comparisons = report.comparisons.filter(({ y }) => y === fit.y);
    /** @type {(base: string, exponent: number) => HTMLElement} */
    const power = (base, exponent) => Page.element("span", "", ` × ${base}`, Page.element("sup", "", Page.number(exponent, 3)));
    const error = fit.median_error_pct === null ? "" : ` ${fit.classes.length > 0 ? "With the classes, a" : "A"} row left out of the fit is missed by ${Page.number(fit.median_error_pct, 1, "%")} (median).`;
    return Page.card(
      fit.y,
      "",
      Page.element("p", "", `= ${figure(fit.k)}`, power(report.x, fit.n), fit.m !== null && power("density", fit.m)),
      Page.element("p", "muted", `R² ${Page.number(fit.r2, 3)} on ${Page.number(fit.rows)} rows.${error}${fit.m === null ? "" : " Lines are drawn at the rows' mean density."}`),
      Charts.create(`${fit.y} against ${report.x}, both on logarithmic scales`, () => plot(fit, rows, predictions)),
      fit.classes.length > 0 && classTable(fit),
      predictions.length > 0 && predictionTable(predictions),
      comparisons.length > 0 && comparisonTable(comparisons));
  }

  Page.show(
    document.title,
    `Power laws against ${report.x}, on logarithmic axes. Variant: ${report.variant.replaceAll("+", " + ")}.`,
    ...report.notes.map(Page.notice),
    Page.element("div", "grid", ...report.fits.map((fit, column) => fit.reason === null && card(fit, points[column]))));
})();
