/* global Address, Page, Words */
/* exported AlertList */
"use strict";

/** Alerts as a reader sees them, by incident: what, since when, what to check, and the button that acknowledges it. */
const AlertList = {
  /**
   * @param {ListedAlert} listed
   * @param {Host} host
   * @param {boolean} [named] Whether to say which turbine it is.
   */
  item(listed, host, named = false) {
    const { alert, acknowledged, farm } = listed;
    const raised = Words.time(alert.raised, farm);
    const when = alert.cleared === null ? `raised ${raised}` : `${raised} to ${Words.time(alert.cleared, farm)}`;

    // The button stays once it has been pressed, and so does the focus.
    const by = acknowledged === null ? "" : `Acknowledged ${Words.moment(acknowledged, farm)}${listed.acknowledged_by === null ? "" : ` by ${listed.acknowledged_by}`}.`;
    const button = host.forms !== null && (alert.cleared === null || acknowledged !== null) && Page.set(Page.element("button", "", acknowledged ? "Acknowledged" : "Acknowledge"), {
      type: "button",
      "data-acknowledge": acknowledged === null && alert.id,
      "data-unacknowledge": acknowledged !== null && alert.id,
      "aria-pressed": String(acknowledged !== null),
      title: acknowledged !== null && `${by} Press again to take that back.`,
    });
    const heading = Page.element("p", "heading",
      named && Address.turbineLink(listed, host),
      Page.element("strong", `rule ${alert.cleared === null ? alert.severity : "cleared"}`, Words.RULES.get(alert.rule) ?? alert.rule),
      Page.element("span", "muted", `${alert.cleared === null ? alert.severity : "cleared"}${alert.confirmed === false ? " · not confirmed" : ""} · ${when}`));
    const evidence = host.hasAlertPage(alert.id) && Address.link(Address.of(`alert/${alert.id}`), "Evidence");
    return Page.set(Page.element("div", "alert", Page.element("div", "", heading, Page.element("p", "", alert.message, evidence && " ", evidence)), button || (by !== "" && Page.element("span", "muted", by))), { "data-key": alert.id });
  },

  /**
   * The alerts of each incident, in the order in which the incidents first appear.
   * @param {ListedAlert[]} alerts
   */
  byIncident(alerts) {
    /** @type {Map<string, ListedAlert[]>} */
    const incidents = new Map();
    for (const listed of alerts) {
      incidents.set(listed.alert.incident, [...(incidents.get(listed.alert.incident) ?? []), listed]);
    }
    return [...incidents.values()];
  },

  /**
   * One alert speaks for the incident and has its button. That is an open one which nobody has acknowledged, if there is any.
   * @param {ListedAlert[]} alerts
   * @param {Host} host
   * @param {boolean} [named]
   */
  incident(alerts, host, named) {
    const main = alerts.find(({ alert, acknowledged }) => alert.cleared === null && acknowledged === null) ?? alerts[0];
    const others = alerts.filter((listed) => listed !== main);
    const turbines = new Set(alerts.map(({ turbine }) => turbine)).size;
    const summary = `${Words.count(others.length, "more alert")} of this incident${turbines > 1 ? `, on ${turbines} turbines in all` : ""}`;
    const within = others.length > 0 && Page.element("details", "",
      Page.element("summary", "muted", summary),
      Page.element("div", "list", ...others.map((listed) => AlertList.item(listed, { ...host, forms: null }, named))));
    return Page.set(Page.element("div", "incident", AlertList.item(main, host, named), within), { "data-key": main.alert.incident });
  },

  /**
   * @param {ListedAlert[]} alerts
   * @param {Host} host
   * @param {boolean} [named]
   * @returns {HTMLElement}
   */
  of: (alerts, host, named) => Page.element("div", "list", ...AlertList.byIncident(alerts).map((incident) => AlertList.incident(incident, host, named))),
};
