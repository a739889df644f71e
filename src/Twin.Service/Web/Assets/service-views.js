/* global Address, AlertList, Clock, Page, Plots, RecordForms, Words */
/* exported ServiceViews */
"use strict";

/** The pages that only a running service has. */
const ServiceViews = (() => {
  const PARTS = new Map([
    ["broker", "Broker"], ["ingest", "Ingest"], ["engine", "Engine"], ["saving", "Store"], ["influx", "InfluxDB"], ["notifications", "Notifications"],
    ["analysis", "Analysis"], ["clock", "Clock"], ["sources", "Sources"], ["configuration", "Configuration"],
  ]);

  // A live sample is computed within a second, so a longer lag means that a backlog is being worked off.
  const BEHIND_S = 3;

  // A running turbine sends at most one sample a second, so many times that is history.
  const HISTORY_PER_S = 50;
  const MORE_ROWS = 100;
  const MOST_ROWS = 1000;

  /** @type {(title: string, caption: string, ...beside: Content[]) => HTMLElement} */
  const heading = (title, caption, ...beside) => Page.element("header", "split", Page.element("div", "", Page.element("h1", "", title), Page.element("p", "muted", caption)), ...beside);

  /** @type {(status: Status, samplesPerS: number) => boolean} Work on data that is not current is work on history too. */
  const catchingUp = ({ lag_s: lagS, turbines, computing, data_age_s: ageS }, samplesPerS) =>
    lagS > BEHIND_S || samplesPerS > HISTORY_PER_S * turbines || (computing > 0 && 1000 * (ageS ?? 0) > Words.DAY_MS);

  /** How many rows the address asks of a list. */
  const limit = () => Math.min(MOST_ROWS, Math.max(1, Math.trunc(Number(Address.pick(["limit"]).limit)) || MORE_ROWS));

  /** @type {(label: string, text: string) => HTMLElement} */
  const problem = (label, text) => Page.element("p", "notice is-critical", Page.element("strong", "", `${label}: `), text);

  /** @type {(shown: number) => Content} */
  const more = (shown) => shown >= limit() && Page.element("p", "muted more", `The first ${Page.number(shown)}. `,
    shown < MOST_ROWS && Address.link(Address.changing({ limit: String(shown + MORE_ROWS) }), "Show more"));

  /** @type {(text: string) => HTMLElement} */
  const code = (text) => Page.element("pre", "", text);

  /** @param {Source} source */
  function sourceCard(source) {
    const about = [source.topic, ...source.forms, source.on_change && "values on change"].filter(Boolean).join(" · ");
    if (source.last_message === null) {
      return Page.card(source.name, about, Plots.nothing("No message has come since the service started."));
    }
    return Page.card(source.name, about,
      ...source.problems.map(Page.notice),
      Page.figures([
        { label: "Messages a second", value: Words.short(source.messages_per_s), note: `last at ${Words.moment(source.last_message)}` },
        { label: "Messages rejected", value: Page.number(source.rejected), note: `of ${Page.number(source.messages)}` },
        { label: "Values of bad quality", value: Page.number(source.bad_values), note: `of ${Page.number(source.values)}` },
        { label: "Turbines", value: Page.number(source.turbines) },
      ]),
      source.tags_taken.length === 0 ? Plots.nothing("No tag has been taken.") : Page.table(source.tags_taken, [
        { title: "Tag taken", text: true, cell: ({ tag }) => tag },
        { title: "Signal", text: true, cell: ({ signal }) => signal },
      ]),
      Page.element("p", "muted", source.tags_ignored.length === 0 ? "No tag is ignored." : `Tags ignored: ${source.tags_ignored.join(", ")}`));
  }

  return {
    limit,
    more,
    problem,

    /** @type {(status: Status, samplesPerS: number) => HTMLElement[]} */
    banners: (status, samplesPerS) => [
      ...Object.entries(status.problems).map(([part, text]) => problem(PARTS.get(part) ?? part, text)),
      ...(catchingUp(status, samplesPerS) ? [Page.notice(`Catching up: ${Words.count(status.samples.accepted, "sample")} so far. Figures and alerts will still change.`)] : []),
    ],

    /** @type {(sample: FirstSample, status: Status) => HTMLElement[]} */
    empty: (sample, status) => (status.turbines > 0 ? [heading("The first samples have arrived", "They are being computed, and will show here in a moment.")] : [
      heading("Waiting for the first sample", `Twin listens for ${sample.topic} on ${sample.broker}. This page changes as soon as a sample arrives.`),
      ...(status.samples.rejected > 0 ? [Page.element("p", "notice", `${Page.number(status.samples.rejected)} rejected so far. `, Address.link(Address.of("rejected"), "See why"))] : []),
      Page.card("Send one now", "On the machine that runs Twin. Only the time is required, and the turbine needs no configuration.", code(sample.publish)),
      Page.card("Load history", "From a SCADA export, such as a CSV or Excel file.", code(sample.replay)),
      Page.card("Look around first", "A simulated farm with years of history and a few faults, at an address of its own.", code("twin demo")),
    ]),

    /** @type {(alerts: ListedAlert[], cleared: boolean, host: Host) => HTMLElement[]} */
    alerts: (alerts, cleared, host) => [
      heading(cleared ? "Cleared alerts" : "Open alerts", `The latest first, in ${Clock.name()}. `
        + "Acknowledging tells others that an incident has been seen. An alert clears when its cause ends.", Address.choices("Alerts to show", [
        { href: Address.of("alerts"), text: "Open", chosen: !cleared },
        { href: Address.of("alerts", { show: "cleared" }), text: "Cleared", chosen: cleared },
      ])),
      Page.element("section", "card", alerts.length > 0 ? AlertList.of(alerts, host, true) : Plots.nothing(cleared ? "No alert has cleared yet." : "No alert is open."), more(alerts.length)),
    ],

    /** @type {(actions: OperatorAction[], host: Host) => HTMLElement[]} */
    actions: (actions, host) => [
      heading("Actions", `What operators have done, the latest first, in ${Clock.name()}. `
        + "Their notes and other entries are on each turbine's page.",
        host.forms !== null && Page.set(Page.element("button", "", "Reload the configuration"), { type: "button", "data-reload": "1" })),
      Page.element("section", "card", RecordForms.actions(actions, host), more(actions.length)),
    ],

    /** @type {(status: Status) => HTMLElement[]} */
    sources: ({ sources }) => [
      heading("Sources", "What each way of publishing has carried since the service started. The command twin listen proposes a source for a gateway that is not here."),
      ...sources.map(sourceCard),
    ],

    /** @type {(messages: RejectedMessage[], status: Status) => HTMLElement[]} */
    rejected: (messages, { samples }) => [
      heading("Rejected messages", `Samples so far: ${Page.number(samples.accepted)} accepted, of which ${Page.number(samples.replaced)} replaced a value, `
        + `${Page.number(samples.duplicate)} duplicate and ${Page.number(samples.rejected)} rejected. The latest first.`),
      Page.element("section", "card", messages.length === 0 ? Plots.nothing("No message has been rejected.") : Page.element("div", "list", ...messages.map(({ received, topic, reason, payload }) =>
        Page.set(Page.element("div", "rejected", Page.element("strong", "", reason), Page.element("p", "muted", `${Words.moment(received)} · ${topic}`), payload !== "" && code(payload)), { "data-key": received }))),
      more(messages.length)),
    ],
  };
})();
