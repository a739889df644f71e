/* global Charts, Page */
"use strict";

// The page of `twin resource --html`. Its data is the command's JSON.
(() => {
  /**
   * @typedef {{k: number, c: number, r2: number, rmse: number}} Fit
   * @typedef {{from_deg: number, to_deg: number, share: number, mean_ms: number | null, energy_share: number | null, band_shares: number[]}} Sector
   * @typedef {{bands_from_ms: number[], sectors: Sector[]}} Rose
   * @typedef {{name: string, hub_height_m: number, rated_kw: number, rated_source: string, hub_mean_ms: number,
   *   aey_mwh: number, capacity_factor: number, curve: number[][]}} Candidate
   * @typedef {{length_m: number, source: string, heights: {low_height_m: number, high_height_m: number} | null}} Roughness
   * @typedef {{name: string, height_m: number | null, readings: number, first_day: string, last_day: string, mean_ms: number,
   *   std_ms: number | null, weibull: Fit | null, weibull_likelihood: Fit | null, roughness: Roughness, turbines: Candidate[],
   *   histogram: number[], months: {month: number, mean_ms: number}[], rose: Rose | null, notes: string[]}} Resource
   */
  const report = /** @type {Resource} */ (Page.data());

  const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
  const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
  const SERIES_COLORS = 8;
  const CURVE_STEP_MS = 0.1;

  const fits = [{ name: "Least squares", fit: report.weibull }, { name: "Likelihood", fit: report.weibull_likelihood }]
    .flatMap(({ name, fit }) => (fit ? [{ name, ...fit }] : []));

  /** @type {(fit: Fit, speedMs: number) => number} */
  const density = ({ k, c }, speedMs) => (k / c) * (speedMs / c) ** (k - 1) * Math.exp(-((speedMs / c) ** k));

  /** @type {(lines: (index: number) => [string, ...string[]]) => import("echarts").TooltipComponentOption} */
  const tooltip = (lines) => ({ formatter: (point) => Charts.tooltip(...lines([point].flat()[0].dataIndex)) });

  function figures() {
    const { length_m, source, heights } = report.roughness;
    const origin = source === "two_heights" ? `from ${heights?.low_height_m} and ${heights?.high_height_m}\u00a0m` : source;
    const likelihood = report.weibull_likelihood;
    const usesRoughness = source !== "assumed" || (report.height_m !== null && report.turbines.length > 0);
    return Page.figures([
      { label: "Mean wind", value: Page.number(report.mean_ms, 2, "m/s"), note: `SD ${Page.number(report.std_ms, 2, "m/s")}` },
      { label: "Weibull shape k", value: Page.number(report.weibull?.k, 2), note: likelihood ? `${Page.number(likelihood.k, 2)} by likelihood` : "" },
      { label: "Weibull scale c", value: Page.number(report.weibull?.c, 2, "m/s"), note: likelihood ? `${Page.number(likelihood.c, 2)} by likelihood` : "" },
      ...(usesRoughness ? [{ label: "Roughness length", value: `${Number(length_m.toPrecision(2))}\u00a0m`, note: origin }] : []),
    ]);
  }

  function distribution() {
    const bins = report.histogram;
    const speedsMs = Array.from({ length: Math.round(bins.length / CURVE_STEP_MS) }, (_, step) => (step + 1) * CURVE_STEP_MS);
    const chart = Charts.create("Histogram of wind speed with its Weibull fits", () => ({
      legend: {},
      tooltip: tooltip((bin) => [`${bin} to ${bin + 1} m/s`, `Measured: ${Page.percent(bins[bin])}`, ...fits.map((fit) => `${fit.name}: ${Page.percent(density(fit, bin + 0.5))}`)]),
      xAxis: [
        { type: "value", min: 0, max: bins.length, minInterval: 1, splitLine: { show: false }, ...Charts.axisTitle("Wind speed (m/s)") },
        { type: "category", show: false, data: bins.map((_, bin) => bin) },
      ],
      yAxis: { type: "value", axisLabel: { formatter: "{value} %" } },
      series: [
        { type: "bar", name: "Measured", xAxisIndex: 1, barCategoryGap: "8%", color: Charts.color("ramp-2"), data: bins.map((share) => 100 * share) },
        ...fits.map((fit, index) => /** @type {import("echarts").LineSeriesOption} */ ({
          type: "line",
          name: fit.name,
          symbol: "none",
          silent: true,
          color: Charts.color(index === 0 ? "series-2" : "text"),
          lineStyle: { width: 2, type: index === 0 ? "solid" : "dashed" },
          data: speedsMs.map((speedMs) => [speedMs, 100 * density(fit, speedMs)]),
        })),
      ],
    }));
    return Page.card("Wind speed", "Share of the time in each 1 m/s, with the Weibull fits.", chart, fits.length > 0 && Page.table(fits, [
      { title: "Weibull fit", text: true, cell: (fit) => fit.name },
      { title: "k", cell: (fit) => Page.number(fit.k, 3) },
      { title: "c (m/s)", cell: (fit) => Page.number(fit.c, 3) },
      { title: "R²", cell: (fit) => Page.number(fit.r2, 3) },
      { title: "RMSE", cell: (fit) => Page.number(fit.rmse, 4) },
    ]));
  }

  /** @param {Rose} rose */
  function windRose({ bands_from_ms: bands, sectors }) {
    /** @type {(sector: Sector) => string} */
    const span = (sector) => `${sector.from_deg}° to ${sector.to_deg}°`;
    /** @type {(degrees: number) => number} */
    const shareNear = (degrees) => Math.max(...sectors.filter((sector) => Math.abs(sector.from_deg + sector.to_deg - 2 * degrees) < 90).map(({ share }) => share));
    const [quietDeg] = [157.5, 22.5, 202.5, 337.5, 112.5, 247.5].sort((a, b) => shareNear(a) - shareNear(b));
    const mostPct = 100 * Math.max(...sectors.map(({ share }) => share));
    const interval = [2, 5, 10, 20].find((step) => mostPct <= 4.5 * step) ?? 25;
    const rings = { min: 0, max: 1.02 * mostPct, interval, axisLine: { show: false }, axisTick: { show: false } };
    const chart = Charts.create("Wind rose", () => ({
      legend: { itemGap: 8 },
      tooltip: tooltip((index) => [
        `From ${span(sectors[index])}`,
        `${Page.percent(sectors[index].share)} of the time`,
        `${Page.percent(sectors[index].energy_share)} of the energy`,
        `Mean ${Page.number(sectors[index].mean_ms, 1, "m/s")}`,
      ]),
      // Three layers: the sectors, which start at north; the compass; and the scale, turned to where it covers least.
      polar: [0, 1, 2].map(() => ({ center: ["50%", "54%"], radius: "76%" })),
      angleAxis: [
        { type: "category", show: false, data: sectors.map(span) },
        { type: "value", polarIndex: 1, min: 0, max: 360, interval: 45, axisLabel: { formatter: (/** @type {number} */ degrees) => COMPASS[degrees / 45] ?? "" } },
        { type: "value", polarIndex: 2, show: false, startAngle: 90 - quietDeg },
      ],
      radiusAxis: [
        { ...rings, axisLabel: { show: false } },
        { polarIndex: 1, show: false },
        { ...rings, polarIndex: 2, z: 3, splitLine: { show: false }, axisLabel: { formatter: "{value} %", showMinLabel: false, showMaxLabel: false, margin: 0, align: "center", verticalAlign: "middle" } },
      ],
      series: bands.map((fromMs, band) => ({
        type: "bar",
        coordinateSystem: "polar",
        stack: "time",
        barCategoryGap: "8%",
        name: band + 1 < bands.length ? `${fromMs}–${bands[band + 1]}` : `${fromMs}+ m/s`,
        color: Charts.color(`ramp-${band + 1}`),
        data: sectors.map((sector) => 100 * sector.band_shares[band]),
      })),
    }));
    const strongest = sectors.filter((sector) => sector.energy_share).sort((a, b) => (b.energy_share ?? 0) - (a.energy_share ?? 0)).slice(0, 2);
    return Page.card("Wind rose", "Share of the time by where the wind comes from, and its speed.", chart, Page.table(strongest, [
      { title: "Most energy from", text: true, cell: span },
      { title: "Energy", cell: (sector) => Page.percent(sector.energy_share, 0) },
      { title: "Time", cell: (sector) => Page.percent(sector.share, 0) },
      { title: "Mean (m/s)", cell: (sector) => Page.number(sector.mean_ms, 1) },
    ]));
  }

  function seasons() {
    const meansMs = MONTHS.map((_, index) => report.months.find(({ month }) => month === index + 1)?.mean_ms ?? null);
    const chart = Charts.create("Mean wind speed by month", () => ({
      grid: { top: 20, right: 0, bottom: 28, left: 0 },
      xAxis: { type: "category", data: MONTHS },
      yAxis: { type: "value", show: false },
      series: [{
        type: "bar",
        color: Charts.color("ramp-3"),
        data: meansMs,
        label: { show: true, position: "top", fontSize: 11, color: Charts.color("text"), formatter: ({ dataIndex }) => Page.number(meansMs[dataIndex], 1) },
      }],
    }));
    chart.style.height = "13rem";
    return Page.card("Through the year", "Mean wind speed by month, in m/s.", chart);
  }

  /** @type {(turbine: Candidate) => string} */
  const colorOf = (turbine) => `series-${(report.turbines.indexOf(turbine) % SERIES_COLORS) + 1}`;

  /** @type {(turbine: Candidate) => string} */
  const label = (turbine) => `${turbine.name} at ${turbine.hub_height_m}\u00a0m`;

  function powerCurves() {
    return Page.card("Power curves", "Power in kW against the wind at the hub, in the colours of the yields.", Charts.create("Power curves of the turbines", () => ({
      grid: { top: 16 },
      xAxis: { type: "value", min: 0, ...Charts.axisTitle("Wind speed (m/s)") },
      yAxis: { type: "value" },
      series: report.turbines.map((turbine) => ({ type: "line", name: label(turbine), symbol: "none", color: Charts.color(colorOf(turbine)), data: turbine.curve })),
    })));
  }

  /** Bars of plain elements, because names of any length must wrap above them. */
  function yields() {
    const mostMwh = Math.max(...report.turbines.map((turbine) => turbine.aey_mwh));
    const rows = report.turbines.map((turbine) => {
      const bar = Page.element("div", "yield-bar");
      bar.style.width = `${mostMwh > 0 ? (100 * turbine.aey_mwh) / mostMwh : 0}%`;
      bar.style.background = `var(--${colorOf(turbine)})`;
      const rating = Page.number(turbine.rated_kw, 0, "kW") + (turbine.rated_source === "given" ? "" : " (the curve's peak)");
      return Page.element("div", "yield",
        Page.element("p", "yield-title", Page.element("span", "", label(turbine)), Page.element("strong", "", Page.number(turbine.aey_mwh, 0, "MWh"))),
        bar,
        Page.element("p", "muted", `Capacity factor ${Page.percent(turbine.capacity_factor)} of ${rating}, in ${Page.number(turbine.hub_mean_ms, 2, "m/s")} at the hub`));
    });
    return Page.card("Yield per year", "Gross: before wakes, stops and electrical losses.", ...rows);
  }

  const height = report.height_m === null ? "" : ` at ${report.height_m} m`;
  Page.show(
    document.title,
    `${Page.number(report.readings)} readings${height}, from ${report.first_day} to ${report.last_day}`,
    figures(),
    ...report.notes.map(Page.notice),
    Page.element("div", "grid", distribution(), report.rose && windRose(report.rose)),
    report.turbines.length > 0 && Page.element("div", "grid", yields(), powerCurves()),
    report.months.length > 1 && seasons());
})();
