/* global Address, Clock, Page, Plots, Words */
/* exported RecordForms */
"use strict";

/** The forms and buttons that change something, and the page that lists what has been done. */
const RecordForms = (() => {
  const AUTHOR_KEY = "twin-author";

  const ENTRIES = [
    ["note", "Note"], ["exclude", "Exclude the period"], ["change", "Repair or upgrade"], ["reference", "New reference period"], ["silence", "Silence notifications"],
  ];

  const STANDSTILLS = [
    "scheduled_maintenance", "planned_corrective_action", "forced_outage", "requested_shutdown", "ready_standby", "technical_standby",
    "out_of_electrical_specification", "out_of_environmental_specification", "suspended", "force_majeure",
  ].map((name) => [name, Words.plain(name)]);

  const SIGNALS = [
    "wind_speed_ms", "power_kw", "wind_speed_std_ms", "wind_direction_deg", "nacelle_position_deg", "vane_deg", "pitch_deg", "rotor_rpm", "temperature_c", "pressure_hpa",
    "humidity_pct", "power_limit_kw", "yaw_count",
  ];

  const author = () => localStorage.getItem(AUTHOR_KEY) ?? "";

  /** @type {(label: string, attributes: Record<string, string>, className?: string) => HTMLElement} */
  const field = (label, attributes, className = "") => Page.element("label", className, Page.element("span", "muted", label), Page.set(Page.element("input", ""), attributes));

  /** @type {(label: string, name: string, options: string[][], required?: boolean) => HTMLElement} */
  const choice = (label, name, options, required = false) => Page.element("label", "", Page.element("span", "muted", label),
    Page.set(Page.element("select", "", ...options.map(([value, text]) => Page.set(Page.element("option", "", text), { value }))),
      { name, required: required && "" }));

  /** @type {(name: string, button: string, caption: string, ...fields: HTMLElement[]) => HTMLElement} */
  const form = (name, button, caption, ...fields) => Page.set(
    Page.element("form", "entry", ...fields, field("Your name", { name: "author", value: author(), maxlength: "128", size: "12" }),
      Page.element("button", "", button), caption !== "" && Page.element("p", "muted", caption)),
    { name, "data-key": name });

  /** @type {(local: string) => string} The fields hold the site's time. */
  const utc = (local) => (local === "" ? "" : Clock.toUtc(local));

  /** @type {(send: Send, method: string, path: string, parameters: Record<string, string>, body?: unknown) => Promise<void>} Shows what would happen, and asks. */
  async function correct(send, method, path, parameters, body = undefined) {
    /** @type {{summary: string}} */
    const { summary } = await send(method, path, { ...parameters, preview: "true" }, body);
    if (confirm(`${summary}\n\nGo ahead?`)) {
      await send(method, path, parameters, body);
      location.hash = Address.of("actions");
    }
  }

  /** @type {(submitted: HTMLFormElement) => Record<string, string>} Keeps the author's name for the next time. */
  function read(submitted) {
    const values = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(submitted)));
    localStorage.setItem(AUTHOR_KEY, values.author.trim());
    return values;
  }

  /** @type {(action: OperatorAction) => HTMLElement} */
  function undoButton({ id, farm, undo_until: until }) {
    const button = Page.element("button", "", until === null ? "Undo" : "Bring back");
    return Page.set(button, { type: "button", "data-undo": String(id), title: until !== null && `Until ${Words.moment(until, farm)}` });
  }

  return {
    STANDSTILLS,
    author,
    field,
    choice,
    form,
    read,
    undoButton,

    /** @type {(farms: string[], range: ShownRange) => HTMLElement} The last whole month is offered first. */
    monthly(farms, { data_from: from, newest }) {
      const lastDay = farms.map((farm) => Words.day(newest, farm)).sort().at(-1) ?? from;
      const months = [];
      for (const month = new Date(`${from.slice(0, 7)}-01`); month <= new Date(lastDay); month.setUTCMonth(month.getUTCMonth() + 1)) {
        months.unshift(Words.date(month.getTime()).slice(0, 7));
      }

      const button = (/** @type {string} */ value, /** @type {string} */ text) => Page.set(Page.element("button", "", text), { name: "format", value });
      const monthChoice = choice("Month", "month", months.map((month) => [month, month]));
      monthChoice.querySelectorAll("option")[Math.min(1, months.length - 1)]?.setAttribute("selected", "");
      return Page.set(Page.card("Monthly report", "Production, losses, availability and open findings of one farm.", Page.set(
        Page.element("form", "entry", choice("Farm", "farm", farms.map((farm) => [farm, farm])), monthChoice, button("html", "Open"), button("csv", "Download CSV")),
        { name: "monthly", action: "api/monthly" })), { "data-key": "monthly" });
    },

    /** @returns {HTMLElement[]} */
    of: () => [
      form("event", "Add", "With no start, it begins now. Excluding and silencing need an end.",
        choice("Entry", "category", ENTRIES),
        field(`From (${Clock.name()})`, { name: "start", type: "datetime-local" }),
        field(`Until (${Clock.name()})`, { name: "end", type: "datetime-local" }),
        field("Text", { name: "text", maxlength: "2000" }, "long")),
      Page.element("details", "", Page.element("summary", "muted", "Add a stop that is not listed"),
        form("unlisted", "Add", "For an outage with neither data nor a line in the log. Explain all others on the page Stops.",
          choice("Category", "category", [["", "Choose…"], ...STANDSTILLS], true),
          field(`From (${Clock.name()})`, { name: "start", type: "datetime-local", required: "" }),
          field(`Until (${Clock.name()})`, { name: "end", type: "datetime-local", required: "" }),
          field("Reason", { name: "text", maxlength: "2000" }, "long"))),
      Page.element("details", "", Page.element("summary", "muted", "Forget or rename"),
        form("forget", "Forget", "With no time and no signal, the whole turbine goes. It can be brought back for 30 days, on the page Actions.",
          field(`From (${Clock.name()})`, { name: "from", type: "datetime-local" }),
          field(`Until (${Clock.name()})`, { name: "until", type: "datetime-local" }),
          choice("Signal", "signal", [["", "All, and the events"], ...SIGNALS.map((signal) => [signal, signal])])),
        form("rename", "Rename", "If a turbine has that name, the two are merged.", field("New name", { name: "to", required: "", maxlength: "128" }))),
    ],

    /** @type {(submitted: HTMLFormElement, send: Send) => Promise<unknown>} */
    async submit(submitted, send) {
      const values = read(submitted);
      const name = Address.pick(["farm", "turbine"]);
      const path = `api/turbines/${encodeURIComponent(name.farm)}/${encodeURIComponent(name.turbine)}`;
      if (submitted.name === "forget") {
        const limits = Object.entries({ from: utc(values.from), until: utc(values.until), signal: values.signal }).filter(([, value]) => value !== "");
        return correct(send, "DELETE", path, Object.fromEntries(limits));
      }

      if (submitted.name === "rename") {
        return correct(send, "POST", `${path}/rename`, {}, { to: values.to });
      }

      const added = await send("POST", submitted.name === "unlisted" ? "api/overrides" : "api/events", {}, {
        ...name, category: values.category, text: values.text, start: utc(values.start) || new Date().toISOString(), end: utc(values.end),
      });
      submitted.reset();
      return added;
    },

    /** @type {(button: HTMLElement, send: Send) => Promise<unknown> | null} Null for a button that changes nothing. */
    press({ dataset }, send) {
      const alert = dataset.acknowledge ?? dataset.unacknowledge;
      if (alert !== undefined) {
        return send(dataset.acknowledge ? "POST" : "DELETE", `api/alerts/${encodeURIComponent(alert)}/acknowledge`);
      }

      if (dataset.undo ?? dataset.reload) {
        return send("POST", dataset.undo ? `api/actions/${dataset.undo}/undo` : "api/reload");
      }

      return dataset.deleteEvent && confirm("Delete this event?") ? send("DELETE", `api/events/${encodeURIComponent(dataset.deleteEvent)}`) : null;
    },

    /** @type {(actions: OperatorAction[], host: Host) => HTMLElement} */
    actions: (actions, host) => (actions.length === 0 ? Plots.nothing("Nothing has been done yet.") : Page.element("div", "list", ...actions.map((action) => Page.set(Page.element("div", "alert action",
      Page.element("div", "",
        Page.element("p", "heading", Page.element("strong", "", Words.plain(action.kind)),
          [action.farm, action.turbine].filter(Boolean).join(" / "),
          Page.element("span", "muted", `${Words.time(action.entered, action.farm)}${action.author === null ? "" : ` by ${action.author}`}`)),
        action.subject !== null && Page.element("p", "", action.subject)),
      action.undoable && host.forms !== null && undoButton(action)), { "data-key": String(action.id) })))),
  };
})();
