/* global Charts, Page, Plots, TurbineView, Words */
"use strict";

// Whether a turbine ages, how sure that is, and what it does to the cost of energy.
(() => {
  const YEAR_MS = 365 * Words.DAY_MS;
  const VERDICTS = { insufficient_data: "Not enough data", no_trend_found: "No trend found", degrading: "Degrading", improving: "Improving" };

  /** @typedef {{timeMs: number, value: Figure, low: Figure, high: Figure, limit: number}} RatePoint */

  /** @type {(degradation: TurbineReport["degradation"]) => boolean} A rate that cannot be told from 0 is not carried into the future. */
  const hasTrend = ({ verdict }) => verdict === "degrading" || verdict === "improving";

  /**
   * A line within its 95 % interval, beside the alert's limit.
   * @param {string} name
   * @param {string} unit
   * @param {RatePoint[]} points
   * @param {string} [newest] Marks where the data ends.
   */
  function withInterval(name, unit, points, newest) {
    /** @type {(value: (point: RatePoint) => Figure) => import("echarts").LineSeriesOption} */
    const line = (value) => ({ type: "line", symbol: points.length > 1 ? "none" : "circle", silent: true, data: points.map((point) => [point.timeMs, value(point)]) });
    const band = { stack: "interval", stackStrategy: /** @type {const} */ ("all"), symbol: "none", lineStyle: { width: 0 } };
    return Charts.create(name, () => ({
      useUTC: true,
      legend: Plots.legend([{ name, kind: "line" }, { name: "95 % interval" }, { name: "Alert limit", kind: "line" }]),
      grid: { top: Plots.top(3), bottom: 28 },
      xAxis: Plots.timeAxis,
      yAxis: Plots.valueAxis(unit),
      tooltip: Plots.axisTooltip((index) => {
        const { timeMs, value, low, high } = points[index];
        return [Words.date(timeMs), `${name}: ${Words.signed(value, 2, unit)}`, `95 % interval: ${Words.signed(low, 2, "")} to ${Words.signed(high, 2, "")}`];
      }),
      series: [
        { ...line(({ low }) => low), ...band },
        { ...line(({ low, high }) => (low === null || high === null ? null : high - low)), ...band, name: "95 % interval", color: Charts.color("ramp-1"), areaStyle: { opacity: 0.7 } },
        { ...line(({ limit }) => limit), name: "Alert limit", color: Charts.color("critical"), lineStyle: { width: 1.5, type: "dashed" } },
        {
          ...line(({ value }) => value),
          name,
          color: Charts.color("ramp-4"),
          markLine: {
            symbol: "none",
            silent: true,
            lineStyle: { color: Charts.color("muted") },
            label: { formatter: "Newest data", color: Charts.color("muted") },
            data: newest ? [{ xAxis: Date.parse(newest) }] : [],
          },
        },
      ],
    }));
  }

  /** @param {TurbinePage} page */
  function rates({ report: { degradation }, ageing, range }) {
    const { pct_per_year: rate, low, high, horizon_years: horizon } = degradation;
    if (rate === null || low === null || high === null) {
      return null;
    }

    const limit = ageing.limit_pct_per_year;
    const history = ageing.rates.map((month) => ({ timeMs: month.time_ms, value: month.pct_per_year, low: month.low, high: month.high, limit }));
    const rateCard = Page.card("Rate of ageing", "As it stood after each month. The interval narrows as the years add up.", withInterval("Rate", "%/year", history));
    if (!hasTrend(degradation)) {
      return rateCard;
    }

    const sinceMs = Date.parse(ageing.since);
    const years = Math.ceil(Math.max(horizon, (Date.parse(range.newest) - sinceMs) / YEAR_MS));
    const projection = Array.from({ length: years + 1 }, (_, year) => ({ timeMs: sinceMs + year * YEAR_MS, value: year * rate, low: year * low, high: year * high, limit: year * limit }));
    return Plots.grid(
      rateCard,
      Page.card("Projection", `The change in output since ${Words.date(ageing.since)}, if the rate holds.`, withInterval("Projection", "%", projection, range.newest)));
  }

  /** @param {TurbinePage} page */
  function figures({ report: { degradation, money }, range }) {
    const known = degradation.pct_per_year !== null;
    const relative = degradation.against_farm;
    const perMwh = `${money?.currency}/MWh`;
    return Page.figures([
      { label: "Verdict", value: VERDICTS[degradation.verdict], note: known ? "" : "a rate takes two years" },
      known && { label: "Rate per year", value: Words.signed(degradation.pct_per_year, 2), note: `95 % interval ${Words.signed(degradation.low, 2, "")}\u00a0to\u00a0${Words.signed(degradation.high, 2, "")}` },
      relative.pct_per_year !== null && {
        label: "Against the farm",
        value: Words.signed(relative.pct_per_year, 2),
        note: `a year, 95 % interval ${Words.signed(relative.low, 2, "")}\u00a0to\u00a0${Words.signed(relative.high, 2, "")}`,
      },
      hasTrend(degradation) && { label: `After ${Words.count(degradation.horizon_years, "year")}`, value: Words.signed(degradation.projection_pct), note: "below rated power" },
      typeof money?.cost_per_mwh === "number" && {
        label: "Cost of energy",
        value: Page.number(money.cost_per_mwh, 1),
        note: `${perMwh}, from ${Words.energy(money.annual_energy_kwh)} a year${Words.spansAYear(range) ? "" : ", if the wind so far were typical"}`,
      },
      hasTrend(degradation) && typeof money?.cost_per_mwh_with_degradation === "number" && {
        label: "Cost with this rate",
        value: Page.number(money.cost_per_mwh_with_degradation, 1),
        note: `${perMwh}, between ${Page.number(money.cost_per_mwh_low, 1)} and ${Page.number(money.cost_per_mwh_high, 1)}`,
      },
    ].filter((figure) => figure !== false));
  }

  /** @param {TurbinePage} page */
  function straightLine({ report, range }) {
    const { slope_pct_per_year: slope, projection_pct: projection, horizon_years: years } = report.trend;
    const projected = report.degradation.verdict === "no_trend_found" ? "" : `, and stands at ${Words.signed(projection, 2)} after ${Words.count(years, "year")}`;
    return slope !== null && Words.spansAYear(range) && Page.element("p", "muted",
      `A straight line through the deviation from the plain curve changes by ${Words.signed(slope, 2)} a year${projected}. `,
      "That line follows the season, so judge ageing by the verdict.");
  }

  TurbineView.addSection((page) => page.ageing, (page) => {
    const { ratio } = page.ageing;
    const chart = Plots.overTime("Output against the twin over the whole record", ratio, "%", [
      { name: `Per ${Words.step(ratio.step_ms)}`, values: ratio.columns.step_pct, color: "ramp-2", kind: "dots" },
      { name: "Last 30 days", values: ratio.columns.month_pct, color: "ramp-4", kind: "line", width: 1.5 },
      { name: "Last year", values: ratio.columns.year_pct, color: "series-2", kind: "line", width: 2.5 },
    ], { zoom: true, empty: "There is too little normal running at partial load so far." });
    return Plots.section(page.report.money?.cost_per_mwh ? "Degradation and cost of energy" : "Degradation", "Whole record",
      figures(page),
      Page.card("Output against the twin", "In normal running at partial load, with rolling means. Zero is what the twin expects.", chart, straightLine(page)),
      rates(page));
  });
})();
