/* global Page, Plots, TurbineView, Words */
"use strict";

// Each component's temperature beside its model of normal behaviour.
(() => {
  const STATES = { learning: "Learning", watched: "Watched", no_data: "No recent data", sensor_fault: "Sensor fault" };

  /** The channels that are drawn: those with an open alert, and then the hottest. The table has all. */
  const MOST_LINES = 8;
  const MOST_MODELS = 2;

  /** @type {(page: TurbinePage, name: string) => boolean} */
  const isOverheating = (page, name) => page.alerts.some(({ alert }) => alert.rule === "overheating" && alert.cleared === null && alert.component === name);

  /** @param {TurbinePage} page */
  function table(page) {
    return Page.table(page.report.components, [
      { title: "Component", text: true, cell: ({ name }) => Words.plain(name) },
      { title: "State", text: true, cell: ({ name, state }) => (isOverheating(page, name) ? Page.element("strong", "", "Overheating") : STATES[state]) },
      { title: "Week to", cell: (component) => component.as_of ?? "–" },
      { title: "Mean", cell: (component) => Page.number(component.temperature_c, 1, "°C") },
      { title: "Above its model", cell: (component) => Words.signed(component.excess_c, 1, "K") },
      { title: "Above the neighbours", cell: (component) => Words.signed(component.against_farm_c, 1, "K") },
      { title: "Model's error", cell: (component) => Page.number(component.rmse_c, 1, "K") },
    ]);
  }

  /** @param {TurbinePage} page */
  function charts(page) {
    /** @type {(chart: ComponentChart) => number} */
    const peak = ({ days }) => Math.max(-Number.MAX_VALUE, ...days.columns.excess_c.filter((value) => value !== null));
    const ranked = [...page.temperatures ?? []].sort((one, other) => Number(isOverheating(page, other.name)) - Number(isOverheating(page, one.name)) || peak(other) - peak(one));
    if (ranked.length === 0) {
      return [];
    }

    const empty = "No day in this range has both a model and enough running.";
    const lines = ranked.slice(0, MOST_LINES).sort((one, other) => one.name.localeCompare(other.name));
    const excess = Plots.overTime("Temperatures above their models", lines[0].days, "K",
      lines.map(({ name, days }, index) => ({ name: Words.plain(name), values: days.columns.excess_c, color: `series-${index + 1}`, kind: "line", width: 1.5 })), { empty });
    const which = ranked.length > MOST_LINES ? ` These are the ${MOST_LINES} that rose most.` : "";
    return [
      Page.card("Above the model", `Zero is normal for the day's load and air.${which}`, excess),
      Plots.grid(...ranked.slice(0, MOST_MODELS).map(({ name, days }) => Page.card(Words.plain(name), "Under load, or on a day of light wind while it ran.",
        Plots.overTime(`${Words.plain(name)} against its model`, days, "°C", [
          { name: "Model", values: days.columns.expected_c, color: "ramp-2", kind: "line", width: 2.5 },
          { name: "Measured", values: days.columns.temperature_c, color: "series-2", kind: "line", width: 1.5 },
        ], { empty })))),
    ];
  }

  TurbineView.addSection((page) => page.report.components.length > 0, (page) => Plots.section("Component temperatures", "Each against what is normal for the load and the air.",
    Page.card("Lately", "Means of the last seven days on which the turbine ran, whatever the range. The error is that for one interval.", table(page)),
    ...charts(page)));
})();
