/* global Address, AlertList, Charts, Clock, Page, Plots, Words */
/* exported AlertView */
"use strict";

/** One alert's page: what was seen, why, and the evidence in sentences and pictures. */
const AlertView = (() => {
  const COLORS = ["ramp-3", "series-2", "series-3", "muted"];

  /** @param {Picture} picture */
  function chart({ title, x_unit: xUnit, x, unit, lines }) {
    const drawn = lines.filter(({ values }) => Plots.any(values));
    if (drawn.length === 0) {
      return Plots.nothing("There is too little data to draw.");
    }

    // Days of the statistics keep their dates, and moments go on the site's clocks.
    const inDays = x.every((timeMs) => timeMs % Words.DAY_MS === 0);
    const places = xUnit !== null || inDays ? x : x.map((timeMs) => Clock.toWall(timeMs));

    /** @type {(index: number) => string} */
    const place = (index) => {
      if (xUnit !== null) {
        return `${xUnit}: ${Words.short(x[index])}`;
      }
      return inDays ? Words.date(x[index]) : Words.moment(x[index]);
    };
    return Charts.create(title, () => ({
      useUTC: true,
      legend: Plots.legend(drawn.map(({ name }) => ({ name, kind: "line" }))),
      grid: { top: Plots.top(drawn.length), bottom: xUnit === null ? 28 : 44 },
      xAxis: xUnit === null ? Plots.timeAxis : { type: "value", min: Math.floor(x[0]), max: Math.ceil(x[x.length - 1]), splitLine: { show: false }, ...Charts.axisTitle(xUnit) },
      yAxis: { ...Plots.valueAxis(unit), scale: unit !== "%" && unit !== "kW" },
      tooltip: Plots.axisTooltip((index) => [place(index), ...drawn.filter(({ values }) => values[index] !== null).map(({ name, values }) => `${name}: ${Words.short(values[index], unit)}`)]),
      series: drawn.map(({ name, values }, line) => ({
        name,
        type: "line",
        color: Charts.color(COLORS[line % COLORS.length]),
        symbol: "circle",
        symbolSize: 3.5,
        showAllSymbol: true,
        lineStyle: { width: 1.5 },
        emphasis: { disabled: true },
        data: values.map((value, index) => [places[index], value]),
      })),
    }));
  }

  return {
    /** @type {(pictures: Picture[]) => HTMLElement} */
    pictures: (pictures) => Plots.grid(...pictures.map((picture) => Page.card(picture.title, picture.caption, chart(picture)))),

    /** @type {(page: AlertPage, host: Host) => HTMLElement[]} */
    of({ listed, pictures }, host) {
      const { alert } = listed;
      const figures = [
        { label: "Began", value: Words.day(alert.onset), note: Words.moment(alert.onset).slice(11) },
        (alert.cause !== null || alert.evidence.length > 0) && { label: "Cause", value: alert.cause === null ? "None found" : Words.plain(alert.cause) },
        alert.confirmed !== null && { label: "Second witness", value: alert.confirmed ? "Agrees" : "Cannot tell yet" },
        alert.component !== null && { label: "Component", value: Words.plain(alert.component) },
        alert.size_pct !== null && { label: "Size", value: Words.signed(alert.size_pct) },
        alert.lost_kwh !== null && { label: alert.cleared === null ? "Lost so far" : "Lost", value: Words.energy(alert.lost_kwh) },
      ];
      return [
        Page.element("header", "",
          Page.element("p", "muted", Address.link(Address.of(""), "All turbines"), ` / ${listed.farm} / `, Address.turbineLink(listed, host)),
          Page.element("h1", "", `${listed.turbine}: ${Words.RULES.get(alert.rule) ?? alert.rule}`)),
        Page.element("section", alert.cleared === null ? `card is-${alert.severity}` : "card", AlertList.of([listed], { ...host, hasAlertPage: () => false })),
        Page.figures(figures.filter((figure) => figure !== false)),
        ...(alert.evidence.length > 0 ? [Page.card("Evidence", "", Page.element("ul", "notes", ...alert.evidence.map((sentence) => Page.element("li", "", sentence))))] : []),
        AlertView.pictures(pictures),
      ];
    },
  };
})();
