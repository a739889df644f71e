/* global Page, Plots, Words */
/* exported Balance */
"use strict";

/** Energy against the twin and where the rest went, for a fleet and for a turbine alike. */
const Balance = {
  NO_TWIN: "The twin needs a power curve, or about 11 hours of production in varied wind.",

  // An interval that is still filling leaves a few minutes unmeasured.
  LEAST_UNMEASURED_HOURS: 1,

  /** @type {(losses: Losses | null) => Figure} */
  total: (losses) => (losses === null || losses.stopped === null ? null : Object.values(losses).reduce((sum, value) => (sum ?? 0) + (value ?? 0), 0)),

  /** @type {(totals: Totals) => {energy: string, money: string, gained: boolean}} A turbine that beat its twin has lost nothing, and made more. */
  lost(totals) {
    const [kwh, revenue] = [Balance.total(totals.energy_kwh.lost), Balance.total(totals.lost_revenue)];
    return { energy: Words.energy(kwh && Math.abs(kwh)), money: revenue === null ? "" : Page.number(Math.abs(revenue), 0, totals.currency), gained: (kwh ?? 0) < 0 };
  },

  /** @param {Totals} totals */
  figures(totals) {
    const { actual, expected } = totals.energy_kwh;
    const { energy, money, gained } = Balance.lost(totals);
    const share = actual !== null && expected ? `${Page.percent(Math.abs(1 - actual / expected))} of the expected` : "";
    return [
      { label: gained ? "Above the twin" : "Lost energy", value: energy, note: share },
      ...(money ? [{ label: gained ? "Revenue above the twin" : "Lost revenue", value: money.replace("\u00a0", " "), note: "at the set price" }] : []),
      { label: "Produced", value: Words.energy(actual), note: expected === null ? "" : `twin: ${Words.energy(expected)}` },
      { label: "Availability", value: Page.percent(totals.availability.time), note: totals.availability.energy === null ? "" : `${Page.percent(totals.availability.energy)} by energy` },
      { label: "Coverage", value: Page.percent(totals.availability.coverage), note: "of the time counts in availability" },
    ];
  },

  /** @type {(estimate: Estimate, cause: string, madeKwh?: number) => string} Empty where next to no time is unmeasured. */
  leftOut({ hours, estimated_hours: estimated, expected_kwh: expected }, cause, madeKwh) {
    if (hours < Balance.LEAST_UNMEASURED_HOURS) {
      return "";
    }

    const made = madeKwh === undefined ? "" : `, with ${Words.energy(madeKwh)} produced`;
    const when = hours - estimated < Balance.LEAST_UNMEASURED_HOURS ? "that time" : `${Words.short(estimated, "h")} of that time`;
    const estimate = expected === null ? "Nothing tells what should have been made." : `About ${Words.energy(expected)} should have been made in ${when}.`;
    return `The losses leave out ${Words.short(hours, "h")} ${cause}${made}. ${estimate}`;
  },

  /** @param {Totals} totals */
  unmeasured({ unmeasured }) {
    const sentences = [
      Balance.leftOut(unmeasured.no_power, "with no sound power reading"),
      Balance.leftOut(unmeasured.no_expectation, "with a faulty anemometer or no twin, or excluded", unmeasured.no_expectation_actual_kwh),
    ].filter(Boolean);
    return sentences.length > 0 ? [Page.element("p", "muted unmeasured", sentences.join(" "))] : [];
  },

  /** @type {(description: string, bars: Series, traces: Trace[], empty?: string) => HTMLElement} Takes kWh, and shows the unit that suits. */
  energyChart(description, bars, traces, empty) {
    const { unit, perKwh } = Words.energyUnit(Math.max(0, ...traces.flatMap(({ values }) => values.map((kwh) => Math.abs(kwh ?? 0)))));
    return Plots.overTime(description, bars, unit, traces.map((trace) => ({ ...trace, values: Plots.scaled(trace.values, perKwh) })), { empty });
  },

  /** @param {Series} bars */
  output: (bars) => Page.card("Output against the twin", `Energy per ${Words.step(bars.step_ms)}. A gap below the line is a loss.`, Balance.energyChart("Output against the twin", bars, [
    { name: "Produced", values: bars.columns.actual_kwh, color: "ramp-2" },
    { name: "Twin", values: bars.columns.expected_kwh, color: "text", kind: "line", width: 1.5 },
  ])),

  /** @param {Series} bars */
  losses: (bars) => Page.card("Lost energy by cause", `Per ${Words.step(bars.step_ms)}. Below zero, output beat the twin.`, Balance.energyChart(
    "Lost energy by cause", bars, Words.entries(Words.CAUSES).map(([cause, name]) => ({ name, values: bars.columns[`lost_${cause}_kwh`], color: cause })), Balance.NO_TWIN)),

  /** @param {Totals} totals */
  causes({ energy_kwh: { lost, expected, curtailed_by: curtailed }, lost_revenue: revenue, currency }) {
    const kinds = Words.entries(Words.CURTAILMENTS).filter(([kind]) => curtailed?.[kind])
      .map(([kind, name]) => `${Words.energy(curtailed?.[kind] ?? null)} ${name}`);
    const caption = "In this range, and as a share of the expected. Performance is what no stop, curtailment or ice explains."
      + (kinds.length > 0 ? ` Curtailed: ${kinds.join(", ")}.` : "");
    const rows = [
      ...Words.entries(Words.CAUSES).map(([cause, name]) => ({ name: Page.element("span", `swatch ${cause}`, name), kwh: lost[cause], money: revenue?.[cause] })),
      { name: Page.element("strong", "", "Total"), kwh: Balance.total(lost), money: Balance.total(revenue) },
    ];
    return Page.card(revenue ? "What the losses cost" : "Losses in all", caption, expected === null ? Plots.nothing(Balance.NO_TWIN) : Page.table(rows, [
      { title: "Cause", text: true, cell: (row) => row.name },
      { title: "Energy", cell: (row) => Words.energy(row.kwh) },
      { title: "Share", cell: (row) => Page.percent(expected ? (row.kwh ?? 0) / expected : null) },
      ...(revenue ? [{ title: currency || "Revenue", cell: (/** @type {typeof rows[0]} */ row) => Page.number(row.money) }] : []),
    ]));
  },

  /** @param {Series} bars */
  states(bars) {
    const states = Words.entries(Words.STATES).map(([state, name]) => ({ name, color: state, hours: bars.columns[`${state}_hours`] })).filter(({ hours }) => hours.some(Boolean));
    const traces = states.map(({ name, color, hours }) => ({
      name,
      color,
      values: hours.map((part, step) => (part ? (100 * part) / states.reduce((sum, state) => sum + (state.hours[step] ?? 0), 0) : null)),
    }));
    const only = states.length === 1 ? ` All of it is ${states[0].name.toLowerCase()}.` : "";
    return Page.card("States", `Share of the time with data, per ${Words.step(bars.step_ms)}.${only}`, Plots.overTime("States over time", bars, "%", traces, { max: 100 }));
  },
};
