/* global Address, AlertView, Clock, FleetView, Page, TurbineView, Words */
"use strict";

// The page of `twin analyze --html`: the findings, and then the console's views of the data that the file holds.
(() => {
  /** @typedef {{days: string, fleet: FleetPage, turbines: TurbinePage[]}} View */
  const report = /** @type {{findings: string[], finding_count: number, samples: Samples, farms: string[], zones: Record<string, string>, views: View[], alerts: AlertPage[]}} */ (Page.data());
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  const FINDINGS_IN_SIGHT = 10;

  /** @type {(lines: string[]) => HTMLElement} */
  const list = (lines) => Page.element("ul", "notes", ...lines.map((line) => Page.element("li", "", line)));

  function findings() {
    const rest = report.findings.slice(FINDINGS_IN_SIGHT);
    const omitted = report.finding_count - report.findings.length;
    return Page.card("Findings", "", list(report.findings.slice(0, FINDINGS_IN_SIGHT)), rest.length > 0 && Page.element("details", "",
      Page.element("summary", "muted", `${Page.number(rest.length)} more`),
      list([...rest, ...(omitted > 0 ? [`twin analyze prints the other ${Page.number(omitted)}.`] : [])])));
  }

  /** @type {(view: View, host: Host) => Content[]} */
  function front({ fleet, turbines }, host) {
    const { read, accepted, duplicate, rejected } = report.samples;
    const rows = `${Words.count(read, "row")} read: ${Page.number(accepted)} accepted, ${Page.number(duplicate)} duplicate, ${Page.number(rejected)} rejected.`;
    const pages = turbines.length < fleet.turbines ? `The ${turbines.length} most urgent turbines have a page of their own.` : "Each turbine's name leads to its charts.";
    return [
      Page.element("header", "", Page.element("h1", "", document.title), Page.element("p", "muted", `${fleet.range.data_from} to ${Words.day(fleet.range.newest)}. ${rows}`)),
      findings(),
      ...(fleet.turbines === 1 ? TurbineView.of(turbines[0], host) : [...FleetView.of(fleet, host), Page.element("p", "muted", pages)]),
    ];
  }

  /** @type {TurbineReport | undefined} */
  let shown;

  function show() {
    const { days, farm = "", turbine = "" } = Address.pick(["days", "farm", "turbine"]);
    const view = report.views.find((candidate) => candidate.days === days) ?? report.views[report.views.length - 1];
    const pageOf = (/** @type {TurbineName} */ name) => view.turbines.find((page) => page.report.farm === name.farm && page.report.turbine === name.turbine);
    /** @type {Host} */
    const host = {
      live: false,
      forms: null,
      farms: report.farms,
      hasPage: (name) => pageOf(name) !== undefined,
      hasAlertPage: (id) => report.alerts.some(({ listed }) => listed.alert.id === id),
      rangeBar: () => Page.element("div", "range", report.views.length > 1 && Address.presets(report.views.map((other) => other.days), view.days)),
    };
    const alert = report.alerts.find(({ listed }) => Address.current().page === `alert/${listed.alert.id}`);
    const page = pageOf({ farm, turbine });
    Clock.set(report.zones, alert?.listed.farm ?? page?.report.farm);
    if (alert) {
      main.className = "";
      Page.fill(main, ...AlertView.of(alert, host));
      scrollTo(0, 0);
      shown = undefined;
      return;
    }

    main.className = page ? "" : view.fleet.turbines === 1 ? "front single" : "front";
    Page.fill(main, ...(page ? TurbineView.of(page, host) : front(view, host)));
    if (page?.report.turbine !== shown?.turbine || page?.report.farm !== shown?.farm) {
      scrollTo(0, 0);
    }
    shown = page?.report;
  }

  addEventListener("hashchange", show);
  show();
})();
