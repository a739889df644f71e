/* global Address, AlertList, Clock, Page, Plots, Words */
/* exported NowView */
"use strict";

/** The farm at this moment, for a wall or a phone. */
const NowView = (() => {
  // Beyond this many turbines the tiles are small, and can be searched.
  const ROOMY_TILES = 24;
  const SHOWN_INCIDENTS = 6;
  const USUAL_LOGGED = 15;
  const MORE_LOGGED = 50;
  const MOST_LOGGED = 1000;
  const SILENT = "no_data";

  // T9 comes before T10.
  const BY_NAME = new Intl.Collator("en", { numeric: true });

  /** @type {(values: Figure[]) => Figure} Unknown if all of them are. */
  const sum = (values) => (values.every((value) => value === null) ? null : values.reduce((/** @type {number} */ total, value) => total + (value ?? 0), 0));

  /** How many lines the address asks of the log. */
  const logged = () => Math.min(MOST_LOGGED, Math.max(1, Math.trunc(Number(Address.pick(["limit"]).limit)) || USUAL_LOGGED));

  /** @type {(turbine: TurbineNow) => boolean} */
  const needsAttention = ({ state, alerts }) => alerts.length > 0 || !["normal", "calm"].includes(state);

  /** @type {(ms: number) => string} */
  function ago(ms) {
    /** @type {[number, string][]} */
    const units = [[Words.DAY_MS, "d"], [Words.HOUR_MS, "h"], [60_000, "min"]];
    const [size, unit] = units.find(([least]) => ms >= 2 * least) ?? [1000, "s"];
    return `${Page.number(Math.max(0, Math.floor(ms / size)), 0, unit)} ago`;
  }

  /** @type {(time: string, farm: string) => HTMLElement} On a phone it breaks after the date, and not within it. */
  const moment = (time, farm) => Page.element("span", "", Page.element("span", "unbroken", Words.day(time, farm)), Words.time(time, farm).slice(10));

  /** @type {(label: string, turbines: TurbineNow[], period: "month" | "year") => {label: string, value: string, note: string}} */
  function toDate(label, turbines, period) {
    const lostKwh = sum(turbines.map((turbine) => turbine[period].lost_kwh));
    const active = turbines.filter((turbine) => turbine[period].lost_kwh !== null);
    const priced = active.every((turbine) => turbine[period].lost_revenue !== null && turbine.currency === active[0].currency);
    const revenue = priced ? sum(active.map((turbine) => turbine[period].lost_revenue)) : null;
    const money = revenue === null ? "" : `, ${Page.number(Math.abs(revenue), 0, active[0].currency)}`;
    const note = lostKwh === null ? "" : `${Words.energy(Math.abs(lostKwh))} ${lostKwh < 0 ? "above the twin" : "lost"}${money}`;
    return { label, value: Words.energy(sum(turbines.map((turbine) => turbine[period].energy_kwh))), note };
  }

  /** @param {TurbineNow[]} turbines */
  function figures(turbines) {
    /** @type {(kw: Figure) => string} */
    const megawatts = (kw) => Page.number(kw && kw / 1000, 2, "MW");
    /** @type {(state: string) => number} */
    const count = (state) => turbines.filter((turbine) => turbine.state === state).length;
    const winds = turbines.flatMap(({ wind_speed_ms: wind }) => wind ?? []);
    const alerts = turbines.flatMap((turbine) => turbine.alerts);
    const twinned = turbines.filter((turbine) => turbine.expected_kw !== null);
    const partly = twinned.length > 0 && twinned.length < turbines.length - count(SILENT) ? ` for ${twinned.length} of them` : "";
    return Page.figures([
      { label: "Output", value: megawatts(sum(turbines.map((turbine) => turbine.power_kw))), note: `twin: ${megawatts(sum(twinned.map((turbine) => turbine.expected_kw)))}${partly}` },
      { label: "Running", value: `${turbines.filter((turbine) => turbine.running).length} of ${turbines.length}`, note: `${count("stopped")} stopped, ${count(SILENT)} silent` },
      { label: "Wind", value: Page.number(winds.length > 0 ? (sum(winds) ?? 0) / winds.length : null, 1, "m/s"), note: "mean at the nacelles" },
      { label: "Open alerts", value: Page.number(alerts.length), note: `${alerts.filter((listed) => listed.acknowledged === null).length} not acknowledged` },
      toDate("This month", turbines, "month"),
      toDate("This year", turbines, "year"),
    ]);
  }

  /** @type {(turbine: TurbineNow, time: string, host: Host) => HTMLElement} */
  function tile(turbine, time, host) {
    const { state, status, alerts } = turbine;
    const stateName = state === SILENT ? "No data" : Words.STATES[state];
    const code = [status?.code, status?.text].filter(Boolean).join(" ");
    const rules = [...new Set(alerts.map(({ alert }) => Words.RULES.get(alert.rule) ?? alert.rule))].join(", ");
    const heard = ago(Date.parse(time) - Date.parse(turbine.heard));
    const content = Page.element("a", "",
      Page.element("span", "name", Words.turbine(turbine, host)),
      Page.element("span", "state", stateName),
      Page.element("strong", "power", Page.number(turbine.power_kw, 0, "kW")),
      Page.element("span", "wind", Page.number(turbine.wind_speed_ms, 1, "m/s")),
      Page.element("span", "code", code),
      Page.element("span", "heard", heard),
      rules !== "" && Page.element("span", `rules ${alerts[0].alert.severity}`, rules));
    Page.set(content, {
      href: Address.of("turbine", { farm: turbine.farm, turbine: turbine.turbine }),
      title: [Words.turbine(turbine, host), stateName, code, rules, `heard ${heard}`].filter(Boolean).join(" · "),
    });
    const urgency = alerts.length > 0 ? ` is-${alerts[0].alert.severity}` : "";
    return Page.set(Page.element("li", `tile in-${state}${urgency}${needsAttention(turbine) ? " needy" : ""}`, content), { "data-key": JSON.stringify([turbine.farm, turbine.turbine]) });
  }

  /** @type {(now: NowPage, host: Host) => HTMLElement} */
  function filters({ turbines }, host) {
    const { farm = "", search = "", show } = Address.pick(["farm", "search", "show"]);
    const farms = ["", ...host.farms].map((name) => Page.set(Page.element("option", "", name || "All farms"), { value: name, selected: name === farm && "" }));
    return Page.set(Page.element("form", "filters",
      host.farms.length > 1 && Page.set(Page.element("select", "", ...farms), { name: "farm", "aria-label": "Farm" }),
      (turbines.length > ROOMY_TILES || search !== "")
        && Page.set(Page.element("input", ""), { type: "search", name: "search", value: search, placeholder: "Find a turbine", "aria-label": "Find a turbine" }),
      Address.choices("Turbines to show", [
        { href: Address.changing({ show: null }), text: "All", chosen: show !== "attention" },
        { href: Address.changing({ show: "attention" }), text: `Need attention: ${turbines.filter(needsAttention).length}`, chosen: show === "attention" },
      ])), { role: "search" });
  }

  /** @type {(now: NowPage, host: Host) => HTMLElement} */
  function tiles({ turbines, time }, host) {
    const { search = "", show } = Address.pick(["search", "show"]);
    const shown = turbines.filter((turbine) => `${turbine.farm}/${turbine.turbine}`.toLowerCase().includes(search.toLowerCase()) && (show !== "attention" || needsAttention(turbine)));
    shown.sort((one, other) => BY_NAME.compare(one.farm, other.farm) || BY_NAME.compare(one.turbine, other.turbine));
    if (shown.length === 0) {
      return Plots.nothing("No turbine fits that choice.");
    }
    return Page.element("ul", shown.length > ROOMY_TILES ? "tiles dense" : "tiles", ...shown.map((turbine) => tile(turbine, time, host)));
  }

  /** @type {(turbines: TurbineNow[], host: Host) => HTMLElement} */
  function openAlerts(turbines, host) {
    /** @type {(listed: ListedAlert) => number} */
    const urgency = ({ alert }) => ["info", "warning", "critical"].indexOf(alert.severity);
    const alerts = turbines.flatMap((turbine) => turbine.alerts).sort((one, other) => urgency(other) - urgency(one) || other.alert.raised.localeCompare(one.alert.raised));
    const incidents = AlertList.byIncident(alerts);
    return Page.card("Open alerts", "The most severe first.",
      alerts.length > 0 ? AlertList.of(incidents.slice(0, SHOWN_INCIDENTS).flat(), host, true) : Plots.nothing("No alert is open."),
      incidents.length > SHOWN_INCIDENTS && Page.element("p", "muted more", Address.link(Address.of("alerts"), `Show all ${Page.number(alerts.length)}`)));
  }

  /** @type {(now: NowPage, host: Host) => HTMLElement} */
  function log({ stops, alerts }, host) {
    const limit = logged();
    const lines = [
      ...stops.map((stop) => ({
        ...stop,
        what: [`Stop, ${stop.category.replaceAll("_", " ")}`, [stop.code, stop.text].filter(Boolean).join(" ")].filter(Boolean).join(": "),
      })),
      ...alerts.map(({ farm, turbine, alert }) => ({
        farm, turbine, start: alert.raised, end: alert.cleared, lost_kwh: null, what: `Alert: ${Words.RULES.get(alert.rule) ?? alert.rule}`,
      })),
    ].sort((one, other) => Date.parse(other.start) - Date.parse(one.start));
    const more = lines.length >= limit && limit < MOST_LOGGED && Address.link(Address.changing({ limit: String(limit + MORE_LOGGED) }), "Show more");
    return Page.card("Log of stops and alerts", `Those of the last 7 days, the latest first, in ${Clock.name()}.`,
      lines.length === 0 ? Plots.nothing("There has been no stop and no alert.") : Page.table(lines.slice(0, limit), [
        { title: "From", text: true, cell: (line) => moment(line.start, line.farm) },
        { title: "Until", text: true, cell: (line) => (line.end === null ? "Ongoing" : moment(line.end, line.farm)) },
        { title: "Turbine", text: true, cell: (line) => Address.turbineLink(line, host) },
        { title: "What", text: true, cell: (line) => (line.lost_kwh === null ? line.what : `${line.what} (${Words.energy(line.lost_kwh)} lost)`) },
      ]),
      more && Page.element("p", "muted more", more));
  }

  return {
    limit: logged,

    /** @type {(now: NowPage, host: Host) => HTMLElement[]} */
    of: (now, host) => [Page.element("div", "now",
      Page.element("header", "split", Page.element("h1", "", "Now ", Page.element("span", "muted", Words.moment(now.time))), filters(now, host)),
      figures(now.turbines),
      tiles(now, host),
      Plots.grid(openAlerts(now.turbines, host), log(now, host)))],
  };
})();
