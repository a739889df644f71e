/* global Address, AlertList, Balance, Page, Plots, Words */
/* exported FleetView */
"use strict";

/** The overview: which turbine needs attention, why, and what it costs. */
const FleetView = (() => {
  // With no more than this, the eye finds a name sooner than a search does.
  const FEW_TURBINES = 12;
  const MORE_TURBINES = 50;
  const MOST_TURBINES = 1000;

  /** @type {(row: RankedTurbine) => number} */
  const lostKwh = (row) => Object.values(row.totals.energy_kwh.lost).reduce((/** @type {number} */ sum, kwh) => sum + Math.max(0, kwh ?? 0), 0);

  /** @type {(row: RankedTurbine, mostKwh: number) => HTMLElement} */
  function cost({ totals }, mostKwh) {
    if (totals.energy_kwh.expected === null) {
      return Page.element("div", "cost muted", totals.hours > 0 ? "Loss unknown" : "No data in this range");
    }

    const { energy, money, gained } = Balance.lost(totals);
    const parts = Words.entries(Words.CAUSES).map(([cause, name]) => {
      const kwh = Math.max(0, totals.energy_kwh.lost[cause] ?? 0);
      return Page.set(Page.element("span", cause), { style: `width: ${((100 * kwh) / (mostKwh || 1)).toFixed(1)}%`, title: `${name}: ${Words.energy(kwh)}` });
    });
    const amount = gained ? [Page.element("span", "muted", `${energy} above the twin`)] : [Page.element("strong", "", money || `${energy} lost`), Page.element("span", "muted", money && `${energy} lost`)];
    return Page.element("div", "cost", Page.element("p", "", ...amount), Page.element("div", "bar", ...parts));
  }

  /** @type {(fleet: FleetPage, host: Host) => HTMLElement} */
  function ranking(fleet, host) {
    const mostKwh = Math.max(0, ...fleet.ranking.map(lostKwh));
    const rows = fleet.ranking.map((row) => {
      const behind = Date.parse(fleet.range.newest) - Date.parse(row.newest) > Words.HOUR_MS;
      const who = Page.element("div", "who", Address.turbineLink(row, host), Page.element("p", "muted", behind ? `Last data ${Words.time(row.newest, row.farm)}` : Words.latest(row.latest)));
      const why = row.alerts.length > 0 ? AlertList.of(row.alerts, host) : Page.element("div", "muted", "No open alert");
      return Page.set(Page.element("li", row.alerts[0] ? `is-${row.alerts[0].alert.severity}` : "", who, why, cost(row, mostKwh)), { "data-key": JSON.stringify([row.farm, row.turbine]) });
    });
    const more = host.live && rows.length < MOST_TURBINES && Address.link(Address.changing({ limit: String(Math.min(MOST_TURBINES, rows.length + MORE_TURBINES)) }), "Show more");
    const key = Page.element("p", "key muted", "Net loss in this range:", ...Words.entries(Words.CAUSES).map(([cause, name]) => Page.element("span", `swatch ${cause}`, name)));
    return Page.element("section", "card",
      Page.element("header", "split", Page.element("h2", "", "Turbines, the most urgent first"), host.live && filters(fleet, host), key),
      Page.element("ol", "ranking", ...rows),
      rows.length === 0 && Plots.nothing("No turbine has that in its name."),
      rows.length < fleet.matching && Page.element("p", "muted more", `${Page.number(rows.length)} of ${Words.count(fleet.matching, "turbine")}. `, more));
  }

  /** @type {(fleet: FleetPage, host: Host) => HTMLElement} */
  function filters(fleet, host) {
    const { farm = "", search = "" } = Address.pick(["farm", "search"]);
    const farms = ["", ...host.farms].map((name) => Page.set(Page.element("option", "", name || "All farms"), { value: name, selected: name === farm && "" }));
    return Page.set(Page.element("form", "filters",
      host.farms.length > 1 && Page.set(Page.element("select", "", ...farms), { name: "farm", "aria-label": "Farm" }),
      (fleet.turbines > FEW_TURBINES || search !== "")
        && Page.set(Page.element("input", ""), { type: "search", name: "search", value: search, placeholder: "Find a turbine", "aria-label": "Find a turbine" })), { role: "search" });
  }

  /** @param {FleetPage} fleet */
  function headline({ turbines, need_attention: needy }) {
    return needy === 0 ? `No open alert on ${Words.count(turbines, "turbine")}` : `${Page.number(needy)} of ${Words.count(turbines, "turbine")} ${needy === 1 ? "needs" : "need"} attention`;
  }

  return {
    /**
     * @param {FleetPage} fleet
     * @param {Host} host
     * @returns {HTMLElement[]}
     */
    of(fleet, host) {
      const { range, totals, bars } = fleet;
      const title = Page.element("div", "", Page.element("h1", "", headline(fleet)), Page.element("p", "muted", `${range.from} to ${range.to} · `, Page.element("span", "unbroken", `newest data ${Words.moment(range.newest)}`)));
      const alerts = { label: "Open alerts", value: Page.number(fleet.open_alerts), note: host.live && fleet.open_alerts > 0 ? `${Page.number(fleet.unacknowledged)} not acknowledged` : "" };
      return [
        Page.element("header", "split", title, host.rangeBar(range)),
        Page.element("div", "brief", Page.figures([alerts, ...Balance.figures(totals)])),
        ranking(fleet, host),
        ...Balance.unmeasured(totals),
        totals.hours > 0
          ? Plots.grid(Balance.output(bars), Balance.losses(bars), Balance.states(bars), Balance.causes(totals))
          : Page.notice(`There is no data in this range. The data runs from ${range.data_from} to ${Words.day(range.newest)}.`),
      ];
    },
  };
})();
