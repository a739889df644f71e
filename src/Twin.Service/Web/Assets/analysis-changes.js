/* global AlertView, Page, Plots, TurbineView, Words */
"use strict";

// What each repair or upgrade has done to the output.
(() => {
  const VERDICTS = { insufficient_data: "Cannot tell yet", no_change_found: "No change found", gain: "Gain", loss: "Loss" };

  /** @type {(change: Change, page: TurbinePage) => HTMLElement[]} */
  function measured(change, page) {
    const { change_pct: pct, low, high, wait_days: waitDays, revenue_per_year: revenue } = change;
    const figures = [
      { label: "Verdict", value: VERDICTS[change.verdict], note: waitDays === null ? "" : `wait about ${Words.count(waitDays, "more day")}` },
      pct !== null && { label: "Output below rated power", value: Words.signed(pct), note: `95 % interval ${Words.signed(low, 1, "")}\u00a0to\u00a0${Words.signed(high, 1, "")}` },
      (change.verdict === "gain" || change.verdict === "loss") && {
        label: "Worth a year",
        value: Words.energy(change.kwh_per_year),
        note: revenue === null ? "" : Page.number(revenue, 0, page.totals.currency),
      },
      { label: "Days compared", value: `${change.days_before} and ${change.days_after}`, note: "before and since" },
    ];
    return [
      Page.card(`${Words.day(change.at)}${change.text === "" ? "" : `: ${change.text}`}`, "", Page.element("p", "", change.message)),
      Page.figures(figures.filter((figure) => figure !== false)),
      AlertView.pictures(page.change_pictures?.find(({ at }) => at === change.at)?.pictures ?? []),
    ];
  }

  TurbineView.addSection((page) => page.report.changes.length > 0, (page) =>
    Plots.section("Repairs and upgrades", "Each change that was entered, the latest first.", ...[...page.report.changes].reverse().flatMap((change) => measured(change, page))));
})();
