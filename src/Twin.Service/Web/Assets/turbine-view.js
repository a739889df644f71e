/* global Address, AlertList, Balance, Page, Plots, PowerSection, RecordSection, WindSection, Words, YawSection */
/* exported TurbineView */
"use strict";

/** One turbine's page: its alerts first, then each subject, and last what the figures rest on. */
const TurbineView = (() => {
  const CURVES = { polynomial: "Polynomial", table: "Table", rotor_model: "Rotor model", fitted: "Fitted" };

  // As in TurbineNotes.IsWarning. Such a note puts the figures below in doubt, so it goes to the top.
  const WARNING = /^(Warning|Power looks like the wrong unit):/;

  /** @type {((page: TurbinePage) => HTMLElement)[]} */
  const sections = [];

  /** @type {(page: TurbinePage, host: Host) => HTMLElement} */
  function alerts(page, host) {
    // The earlier alerts of an open incident are shown within it.
    const ongoing = new Set(page.alerts.filter(({ alert }) => alert.cleared === null).map(({ alert }) => alert.incident));
    const open = page.alerts.filter(({ alert }) => ongoing.has(alert.incident));
    const cleared = page.alerts.filter(({ alert }) => !ongoing.has(alert.incident));
    const clearedCount = page.alert_count - open.length;
    return Page.element("section", open[0] ? `card is-${open[0].alert.severity}` : "card",
      open.length > 0 ? AlertList.of(open, host) : Page.element("p", "good", "No open alert."),
      Page.element("p", "muted", sensitivity(page.report.sensitivity.loss_pct)),
      cleared.length > 0 && Page.element("details", "",
        Page.element("summary", "muted", `${Words.count(clearedCount, "cleared alert")} in this range${cleared.length < clearedCount ? `, of which the latest ${cleared.length} are listed` : ""}`),
        AlertList.of(cleared, host)));
  }

  /** @type {(lossPct: Figure) => string} What the lack of an alert means. */
  const sensitivity = (lossPct) => (lossPct === null
    ? "It has not run enough at partial load to say how small a drop in output would raise an alert."
    : `A drop in output of ${Page.number(lossPct, 1, "%")} or more would raise an alert within 14 days, four times in five. A smaller one may take longer, or go unseen.`);

  /** @param {TurbineReport} report */
  function basis({ twin, notes, coverage }) {
    const error = twin.rmse_since_kw ?? twin.rmse_kw;
    const errorNote = twin.rmse_since_kw === null ? "on the data that it learned from" : `since learning; ${Words.short(twin.rmse_kw, "kW")} while learning`;
    const learned = twin.reference_from && twin.reference_until
      ? `It learned from ${Words.count(twin.reference_intervals, "interval")} between ${Words.date(twin.reference_from)} and ${Words.date(twin.reference_until)}`
        + `, from wind speed${twin.uses.length > 0 ? ` with corrections for ${new Intl.ListFormat("en-GB").format(twin.uses)}` : " alone"}.`
      : "It is not calibrated yet.";
    const lines = [
      ...(twin.borrowed_from === null ? [learned] : []),
      ...(twin.learning ? ["Its reference period is still open, so past figures may yet change."] : []),
      ...notes.filter((note) => !WARNING.test(note)),
    ];
    return Plots.section("The twin", "What these figures rest on, and how far to trust them.",
      Page.figures([
        {
          label: "Its error (RMS)",
          value: Words.short(error, "kW"),
          note: error === null ? "" : errorNote,
        },
        { label: "Rated power", value: Page.number(twin.rated_kw, 0, "kW"), note: twin.rated_estimated ? "estimated" : "" },
        { label: "Plain curve", value: twin.curve === null ? "None yet" : CURVES[twin.curve], note: twin.borrowed_from === null ? "" : `borrowed from ${twin.borrowed_from}` },
        { label: "Data coverage", value: Page.percent(coverage), note: "of the whole record" },
      ]),
      Page.element("ul", "card notes", ...lines.map((line) => Page.element("li", "", line))));
  }

  return {
    /**
     * Called by the page script of an analysis. The section is left out where the analysis has failed to give its data.
     * @param {(page: TurbinePage) => unknown} dataOf
     * @param {(page: TurbinePage) => HTMLElement} draw
     */
    addSection(dataOf, draw) {
      sections.push((page) => (dataOf(page) ? draw(page) : Page.element("div", "")));
    },

    /**
     * @param {TurbinePage} page
     * @param {Host} host
     * @returns {HTMLElement[]}
     */
    of(page, host) {
      const { report, range } = page;
      const twin = report.latest.expected_kw === null ? "" : ` · twin ${Page.number(report.latest.expected_kw, 0, "kW")}`;
      const title = Page.element("div", "",
        Page.element("p", "muted", Address.link(Address.of(""), "All turbines"), ` / ${report.farm}`),
        Page.element("h1", "", report.turbine),
        Page.element("p", "muted", `${Words.latest(report.latest)}${twin} · `, Page.element("span", "unbroken", `at ${Words.moment(range.newest)}`)));
      return [
        Page.element("header", "split", title, host.rangeBar(range)),
        ...report.notes.filter((note) => WARNING.test(note)).map(Page.notice),
        alerts(page, host),
        Page.figures(Balance.figures(page.totals)),
        ...Balance.unmeasured(page.totals),
        PowerSection.of(page),
        RecordSection.of(page, host),
        ...sections.map((section) => section(page)),
        YawSection.of(page),
        ...WindSection.of(page),
        basis(report),
      ];
    },
  };
})();
