/* global Balance, Page, Plots, Words */
/* exported YawSection */
"use strict";

/** How much the nacelle turns, what that takes, and what pointing off the wind costs. */
const YawSection = (() => {
  const SOURCES = {
    measured: "Moves are measured in fast telemetry.",
    interval_means: "Taken from interval means, which hide moves back and forth, so travel is a lower bound.",
    wind_direction: "There is no nacelle signal, so changes of wind sector stand in for moves.",
  };

  /** @type {(bounds: number[]) => string[]} */
  const classes = (bounds) => bounds.map((from, index) => (index + 1 < bounds.length ? `${from}–${bounds[index + 1]}` : `${from}+`));

  /** @type {(...terms: [number, string][]) => string} */
  const formula = (...terms) => `P = ${terms.map(([factor, symbol], index) =>
    `${factor < 0 ? "−" : index > 0 ? "+" : ""}${index > 0 ? "\u00a0" : ""}${Math.abs(factor).toExponential(2).replace("-", "−")}${symbol && "·"}${symbol}`).join(" ")}`;

  /** @param {YawReport} yaw */
  function regressions(yaw) {
    const { linear, square, quadratic, days = 0 } = yaw.regressions ?? {};
    const rows = [
      linear && { fit: formula([linear.per_minute, "T"], [linear.per_deg, "A"], [linear.per_omega, "ω"], [linear.intercept, ""]), r2: linear.r2 },
      square && { fit: formula([square.per_omega_squared, "ω²"], [square.intercept, ""]), r2: square.r2 },
      quadratic && { fit: formula([quadratic.per_omega_squared, "ω²"], [quadratic.per_omega, "ω"], [quadratic.intercept, ""]), r2: quadratic.r2 },
    ].filter((row) => !!row);
    return Page.card(
      "Kinetic yaw power",
      `Daily power P in W against the turning time T in minutes, the travel A in degrees and the speed ω in rad/s, over ${Words.count(days, "day")}.`,
      rows.length === 0 ? Plots.nothing("The days are too few or too alike for a fit.") : Page.table(rows, [
        { title: "Regression", text: true, cell: (row) => row.fit },
        { title: "R²", cell: (row) => Page.number(row.r2, 3) },
      ]),
      Page.element("p", "muted", `Kinetic energy comes to ${Words.short(yaw.kinetic_j, "J")} in all, with an inertia of ${Page.number(yaw.inertia_kg_m2, 0, "kg·m²")}. The drive's energy goes into friction.`));
  }

  /** @param {Series} bars */
  function inRange(bars) {
    const per = `In the range, per ${Words.step(bars.step_ms)}.`;
    return [
      Page.card("Moves and travel", per, Plots.overTime("Yaw moves and travel", bars, "moves", [
        { name: "Moves", values: bars.columns.yaw_moves, color: "ramp-2" },
        { name: "Travel", values: bars.columns.yaw_travel_deg, color: "series-2", kind: "line", width: 1.5, unit: "degrees" },
      ])),
      Page.card("Drive energy by phase", per, Balance.energyChart("Yaw drive energy by phase", bars, [
        { name: "Start", values: bars.columns.yaw_start_kwh, color: "series-2" },
        { name: "Run", values: bars.columns.yaw_run_kwh, color: "ramp-3" },
        { name: "Brake", values: bars.columns.yaw_brake_kwh, color: "series-3" },
      ])),
    ];
  }

  return {
    /** @param {TurbinePage} page */
    of({ report: { yaw, misalignment }, bars }) {
      if (yaw.source === null) {
        return Plots.section("Yaw", "Not known: it takes nacelle_position_deg or wind_direction_deg.");
      }

      const sectors = yaw.sectors.map(({ hours, stays, mean_stay_hours: mean }) => ({ value: hours, lines: [Words.short(hours, "h"), `${Words.count(stays, "stay")}, of ${Words.short(mean, "h")} on average`] }));
      const most = Math.max(...sectors.map(({ value }) => value));
      return Plots.section("Yaw", `Whole record, unless a chart says otherwise. ${SOURCES[yaw.source]}`,
        Page.figures([
          { label: "Moves", value: Page.number(yaw.moves) },
          { label: "Travel", value: `${Page.number(yaw.travel_deg)}°`, note: `${Words.short((yaw.travel_deg ?? 0) / 360)} full turns` },
          { label: "Drive energy", value: Words.energy(yaw.energy_kwh), note: yaw.drive_kw === null ? "" : `with ${yaw.drive_assumed ? "an assumed" : "a"} drive of ${Words.short(yaw.drive_kw, "kW")}` },
          { label: "Share of production", value: Page.number(yaw.share_of_production_pct, 3, "%") },
          { label: "Lost to yaw error", value: Words.energy(yaw.error_loss_kwh), note: yaw.error_loss_kwh === null ? "it takes a vane" : `an estimate: ${Page.number(yaw.error_loss_pct, 1, "%")} of production` },
          {
            label: "Misalignment against the farm",
            value: misalignment.against_farm_deg === null ? "–" : `${Words.signed(misalignment.against_farm_deg, 1, "")}°`,
            note: misalignment.low === null ? "it takes vanes, neighbours and six weeks" : `95 % interval ${Words.signed(misalignment.low, 1, "")}\u00a0to\u00a0${Words.signed(misalignment.high, 1, "")}`,
          },
        ]),
        Plots.grid(
          ...(Plots.any(bars.columns.yaw_moves) ? inRange(bars) : []),
          Page.card("Where the nacelle faces", `Hours per sector: most often ${Plots.sector(sectors.findIndex(({ value }) => value === most))}, for ${Words.short(most, "h")}.`,
            Plots.rose("Hours per yaw sector", sectors, "series-3")),
          Page.card("Sizes of moves", "How far the nacelle turns at a time.", Plots.byClass("Sizes of yaw moves", "Degrees", classes(yaw.move_sizes.map((size) => size.from_deg)), "moves", [
            { name: "Count", values: yaw.move_sizes.map((size) => size.moves), color: "ramp-3" },
          ])),
          Page.card("Lengths of stays", "How long the nacelle stays in one sector.", Plots.byClass("Lengths of stays", "Hours", classes(yaw.stays.map((stay) => stay.from_hours)), "stays", [
            { name: "Count", values: yaw.stays.map((stay) => stay.stays), color: "ramp-3" },
          ])),
          regressions(yaw)));
    },
  };
})();
