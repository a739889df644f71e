/* global Page, Plots, Words */
/* exported WindSection */
"use strict";

/** The wind that a turbine gets, and what its rotor takes from it. */
const WindSection = (() => {
  /** @param {TurbineReport["resource"]} resource */
  function speeds({ histogram, weibull, weibull_reason: reason, mean_ms: mean, std_ms: deviation }) {
    const below = (/** @type {number} */ speedMs) => (weibull ? 1 - Math.exp(-((speedMs / weibull.c) ** weibull.k)) : 0);
    const fit = weibull ? `Weibull k ${Page.number(weibull.k, 2)}, c ${Page.number(weibull.c, 2, "m/s")}, R² ${Page.number(weibull.r2, 3)}.` : reason ?? "";
    return Page.card("Wind speed", `Mean ${Page.number(mean, 2, "m/s")}, SD ${Page.number(deviation, 2, "m/s")}. ${fit}`, Plots.byClass(
      "Histogram of wind speed", "Wind speed (m/s)", histogram.map((_, bin) => `${bin}–${bin + 1}`), "%", [
        { name: "Share of the time", values: Plots.scaled(histogram, 100), color: "ramp-2" },
        ...(weibull ? [{ name: "Weibull fit", values: histogram.map((_, bin) => 100 * (below(bin + 1) - below(bin))), color: "series-2", kind: /** @type {const} */ ("line") }] : []),
      ]));
  }

  /** @param {TurbineReport["wind_rose"]} rose */
  function directions(rose) {
    const most = Math.max(...rose.map(({ share }) => share));
    return Page.card(
      "Wind rose",
      `Where the wind comes from: most often ${Plots.sector(rose.findIndex(({ share }) => share === most))}, ${Page.percent(most, 0)} of the time.`,
      Plots.rose("Wind rose", rose.map(({ share, mean_ms: mean }) => ({ value: share, lines: [`${Page.percent(share)} of the time`, `Mean ${Page.number(mean, 1, "m/s")}`] })), "ramp-3"));
  }

  /** @type {(means: NonNullable<TurbineReport["rotor"]>, bins: TurbinePage["scatter"]["rotor"]) => HTMLElement} */
  function rotor(means, bins) {
    const speedsMs = bins.map((bin) => String(bin.wind_speed_ms));
    const ratios = bins.map((bin) => bin.tip_speed_ratio);
    return Plots.section("Rotor", "Means at partial load over the whole record, and by wind speed in the range.",
      Page.figures([
        { label: "Power coefficient", value: Page.number(means.power_coefficient, 3), note: "the Betz limit is 0.593" },
        { label: "Tip-speed ratio", value: Words.short(means.tip_speed_ratio), note: means.tip_speed_ratio === null ? "it takes rotor_rpm" : "" },
        { label: "Thrust", value: Words.short(means.thrust_kn, "kN"), note: "estimated from momentum theory" },
      ]),
      bins.length > 0 && Plots.grid(
        Page.card("Power coefficient", "The share of the wind's power that becomes output, in normal running.", Plots.byClass("Power coefficient by wind speed", "Wind speed (m/s)", speedsMs, "Cp", [
          { name: "Power coefficient", values: bins.map((bin) => bin.power_coefficient), color: "series-1", kind: "line" },
          ...(Plots.any(ratios) ? [{ name: "Tip-speed ratio", values: ratios, color: "series-2", kind: /** @type {const} */ ("line"), unit: "λ" }] : []),
        ])),
        Page.card("Thrust", "The estimated push of the wind on the rotor.", Plots.byClass("Thrust by wind speed", "Wind speed (m/s)", speedsMs, "kN", [
          { name: "Thrust", values: bins.map((bin) => bin.thrust_kn), color: "series-1", kind: "line" },
        ]))));
  }

  return {
    /** @param {TurbinePage} page */
    of: ({ report, scatter }) => [
      report.resource.histogram.length === 0
        ? Plots.section("Wind", "Not known: it takes wind_speed_ms.")
        : Plots.section("Wind", "Whole record, as the turbine's own anemometer reads it.", Plots.grid(speeds(report.resource), report.wind_rose.length > 0 && directions(report.wind_rose))),
      report.rotor === null ? Plots.section("Rotor", "Not known: it takes RotorDiameterM in the configuration.") : rotor(report.rotor, scatter.rotor),
    ],
  };
})();
