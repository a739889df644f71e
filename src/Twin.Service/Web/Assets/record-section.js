/* global Address, Clock, Page, Plots, Words */
/* exported RecordSection */
"use strict";

/** Why a turbine stood still, what its controller logged, and what operators have entered. */
const RecordSection = (() => {
  /** @type {TableColumn<StopTotal>[]} */
  const TOTALS = [
    { title: "Stops", cell: ({ count }) => Page.number(count) },
    { title: "Hours", cell: ({ hours }) => Page.number(hours, 1) },
    { title: "Lost", cell: ({ lost_kwh: kwh }) => Words.energy(kwh) },
  ];

  /** @type {(totals: StopTotal[]) => TableColumn<StopTotal>[]} The estimate is shown only where a stop needs one. */
  const columnsFor = (totals) => (totals.every(({ estimated_kwh: kwh }) => kwh === 0)
    ? TOTALS
    : [...TOTALS, { title: "Estimated in gaps", cell: ({ estimated_kwh: kwh }) => Words.energy(kwh) }]);

  /** @type {(event: TurbineEvent) => string} */
  const period = ({ start, end, until_next: untilNext }) => Words.time(start) + (end !== null ? ` to ${Words.time(end)}` : untilNext ? " until the next" : "");

  /** @type {(events: TurbineEvent[], host: Host) => HTMLElement} */
  const list = (events, host) => Page.element("div", "list", ...events.map((event) => Page.set(Page.element("div", "alert event",
    Page.element("div", "",
      Page.element("p", "heading",
        Page.element("strong", "", [event.code, event.category && Words.plain(event.category)].filter(Boolean).join(" · ") || "Event"),
        Page.element("span", "muted", [period(event), event.severity, event.override && "overrides the log"].filter(Boolean).join(" · "))),
      event.text !== null && Page.element("p", "", event.text),
      event.entered !== null && (event.author !== null || !event.code) && Page.element("p", "muted", `Entered ${Words.time(event.entered)}${event.author === null ? "" : ` by ${event.author}`}`)),
    host.forms !== null && Page.set(Page.element("button", "", "Delete"), { type: "button", "data-delete-event": event.id })), { "data-key": event.id })));

  /** @param {Stops} stops */
  const byCategory = ({ by_category: totals }) => Page.table(Object.entries(totals).map(([name, total]) => ({ name, ...total })), [
    { title: "Category", text: true, cell: ({ name }) => Words.plain(name) },
    ...columnsFor(Object.values(totals)),
  ]);

  /** @param {Stops} stops */
  const byCode = ({ by_code: totals }) => (totals.length === 0 ? Plots.nothing("No event explains a stop.") : Page.table(totals, [
    { title: "Code", text: true, cell: ({ code }) => code },
    { title: "Text", text: true, cell: ({ text }) => text },
    ...columnsFor(totals),
  ]));

  /** @type {(page: TurbinePage, host: Host) => HTMLElement} */
  function of(page, host) {
    const { farm, turbine } = page.report;
    const link = host.live && Page.element("p", "", Address.link(Address.of("stops", { farm, turbine }), "List and explain these stops"));
    const section = Plots.section("Stops and events", `Times are in ${Clock.name()}.`,
      Plots.grid(
        Page.card("Stops by category", `In this range. Technical availability is ${Page.percent(page.totals.availability.technical)}.`,
          byCategory(page.stops), link),
        Page.card("Stops by code", "Those that lost most in this range.", byCode(page.stops))),
      page.events.length > 0 && Page.set(Page.card("The controller's log", "", Page.element("details", "",
        Page.element("summary", "muted", `The latest ${Words.count(page.events.length, "event")} in this range`), list(page.events, host))), { "data-key": "log" }),
      (page.entries.length > 0 || host.forms !== null) && Page.set(Page.card("The operator's record", "", list(page.entries, host), ...(host.forms?.(page) ?? [])), { "data-key": "entries" }));
    section.classList.add("record");
    return section;
  }

  return { of };
})();
