/* global Address, AlertView, Clock, FleetView, NowView, Page, Patch, RecordForms, ServiceViews, StopsView, TurbineView, Words */
"use strict";

// Keeps the page that the address names up to date, and passes on what the reader does.
(() => {
  const PRESETS = ["2", "7", "30", "90", "365", "all"];
  const USUAL_DAYS = "30";
  const REFRESH_MS = 2000;
  const TYPING_MS = 200;
  const TIMEOUT_MS = 30_000;

  // After a slow answer the console waits this many times as long, so that it never takes much of a busy service.
  const REST_FACTOR = 5;
  const LONGEST_REST_MS = 30_000;

  const [main, banners, pages, link] = ["main", "#banners", "#pages", "#link"].map((selector) => /** @type {HTMLElement} */ (document.querySelector(selector)));

  /** The service answered, and said why it will not do that. */
  class Refusal extends Error {}

  /** @typedef {{title: string, farm?: string, data: unknown, draw: () => HTMLElement[]}} Loaded */

  let request = new AbortController();
  let timer = 0;
  let shown = { subject: "", address: "", data: "" };
  let answeredMs = 0;
  let accepted = 0;
  let failedAction = "";
  let doneAction = "";
  let readOnly = false;

  /** @type {<Answer>(path: string, parameters?: Record<string, string>, options?: RequestInit) => Promise<Answer>} */
  const call = async (path, parameters = {}, options = { signal: AbortSignal.any([request.signal, AbortSignal.timeout(TIMEOUT_MS)]) }) => {
    // Relative to the page for the sake of path prefixes, and without the user:password@ that fetch refuses.
    const response = await fetch(new URL(`${path}?${new URLSearchParams(parameters)}`, location.origin + location.pathname), { cache: "no-store", ...options });
    if (response.ok) {
      readOnly = response.headers.has("Twin-Read-Only");
      return response.json();
    }
    const { error } = await response.json().catch(() => ({}));
    throw error ? new Refusal(error) : new Error(`HTTP status ${response.status}`);
  };

  /** @param {ShownRange} range */
  function rangeBar(range) {
    const { days = USUAL_DAYS, from } = Address.pick(Address.RANGE);
    /** @type {(name: string, value: string) => HTMLElement} */
    const date = (name, value) => Page.element("label", "", Page.element("span", "muted", name === "from" ? "From" : "To"),
      Page.set(Page.element("input", ""), { type: "date", name, value, required: "", min: "1970-01-01", max: "2999-12-31" }));
    const form = Page.set(Page.element("form", "", date("from", range.from), date("to", range.to), Page.element("button", "", "Show")), { name: "dates" });
    return Page.element("div", "range", Address.presets(PRESETS, from ? null : days), Page.element("details", from ? "dates chosen" : "dates", Page.element("summary", "", "Dates"), form));
  }

  /** @type {(farms: string[]) => Host} */
  const hostOf = (farms) => ({ live: true, forms: readOnly ? null : RecordForms.of, farms, rangeBar, hasPage: () => true, hasAlertPage: () => true });

  /** @type {(status: Status) => Promise<Loaded>} */
  async function load(status) {
    const { page, parameters } = Address.current();
    const limit = String(ServiceViews.limit());
    if (page === "turbine") {
      /** @type {TurbinePage} */
      const turbine = await call("console/turbine", Address.pick([...Address.RANGE, "farm", "turbine"]));
      return { title: turbine.report.turbine, data: turbine, draw: () => TurbineView.of(turbine, hostOf([])) };
    }
    if (page.startsWith("alert/")) {
      /** @type {AlertPage} */
      const alert = await call("console/alert", { id: page.slice("alert/".length) });
      return { title: `${alert.listed.turbine} alert`, farm: alert.listed.farm, data: alert, draw: () => AlertView.of(alert, hostOf([])) };
    }
    if (page === "now") {
      /** @type {NowPage} */
      const now = await call("console/now", { ...Address.pick(["farm"]), limit: String(NowView.limit()) });
      if (now.turbines.length > 0) {
        return { title: "Now", data: now, draw: () => NowView.of(now, hostOf(now.farms)) };
      }
    }
    if (page === "stops") {
      /** @type {StopsPage | null} */
      const stops = await call("console/stops", { ...Address.pick([...Address.RANGE, ...StopsView.FILTERS]), limit });
      if (stops !== null) {
        return { title: "Stops", data: stops, draw: () => StopsView.of(stops, hostOf(stops.farms)) };
      }
    }
    if (page === "alerts") {
      const cleared = parameters.get("show") === "cleared";
      /** @type {ListedAlert[]} */
      const alerts = await call("api/alerts", { open: String(!cleared), limit });
      return { title: "Alerts", data: alerts, draw: () => ServiceViews.alerts(alerts, cleared, hostOf([...new Set(alerts.map(({ farm }) => farm))])) };
    }
    if (page === "rejected") {
      /** @type {RejectedMessage[]} */
      const messages = await call("api/rejected", { limit });
      return { title: "Rejected messages", data: [messages, status.samples], draw: () => ServiceViews.rejected(messages, status) };
    }
    if (page === "actions") {
      /** @type {OperatorAction[]} */
      const actions = await call("api/actions", { limit });
      return { title: "Actions", data: actions, draw: () => ServiceViews.actions(actions, hostOf([])) };
    }

    if (page === "sources") {
      return { title: "Sources", data: status.sources, draw: () => ServiceViews.sources(status) };
    }
    if (!["", "now", "stops"].includes(page)) {
      throw new Refusal("There is no such page.");
    }

    /** @type {{fleet: FleetPage, farms: string[]} | {first_sample: FirstSample}} */
    const answer = await call("console/fleet", Address.pick([...Address.RANGE, "farm", "search", "limit"]));
    const farm = parameters.get("farm");
    return "fleet" in answer
      ? { title: "Fleet", data: answer, draw: () => [...FleetView.of(answer.fleet, hostOf(answer.farms)), RecordForms.monthly(farm ? [farm] : answer.farms, answer.fleet.range)] }
      : { title: "No data yet", data: [answer, status.samples, status.turbines], draw: () => ServiceViews.empty(answer.first_sample, status) };
  }

  /** @type {(error: unknown) => Loaded} */
  function refused(error) {
    if (!(error instanceof Refusal)) {
      throw error;
    }
    return { title: "Not shown", data: error.message, draw: () => [Page.element("p", "notice", `${error.message} `, Address.link("#/", "Show all turbines"))] };
  }

  /** @type {(loaded: Loaded, zones: Record<string, string>) => void} */
  function show({ title, farm, data, draw }, zones) {
    const { page, parameters } = Address.current();
    Clock.set(zones, farm ?? parameters.get("farm"));
    const next = { subject: JSON.stringify([page, title, page === "turbine" && parameters.get("farm")]), address: location.hash, data: JSON.stringify([data, zones]) };
    if (next.subject !== shown.subject) {
      Page.fill(main, ...draw());
      document.title = `${title} · Twin`;
      scrollTo(0, 0);
    } else if (next.address !== shown.address) {
      // A zoom belongs to the range in which it was made.
      main.querySelectorAll(".chart").forEach((chart) => chart.setAttribute("data-key", "outdated"));
      Patch.fill(main, ...draw());
      [...document.forms].filter((form) => !form.contains(document.activeElement)).forEach((form) => form.reset());
    } else if (next.data !== shown.data) {
      Patch.fill(main, ...draw());
    }
    shown = next;
  }

  /** @param {Status | null} status */
  function showNavigation(status) {
    /** @type {[string, string, number | undefined][]} */
    const entries = [["now", "Now", 0], ["", "Fleet", 0], ["stops", "Stops", 0], ["alerts", "Alerts", status?.open_alerts],
      ["sources", "Sources", status?.sources.filter(({ problems }) => problems.length > 0).length],
      ["rejected", "Rejected", status?.samples.rejected], ["actions", "Actions", 0]];
    Patch.fill(pages, ...entries.map(([page, text, count]) => Page.set(
      Page.element("a", "", text, count ? Page.element("span", "count", count.toLocaleString("en", { notation: "compact" })) : null),
      { href: Address.of(page), "aria-current": page === Address.current().page && "page" })));
  }

  /** @type {(reachable: boolean, notices: HTMLElement[]) => void} */
  function showService(reachable, notices) {
    document.body.classList.toggle("offline", !reachable);
    Patch.fill(link, Page.element("span", reachable ? "good" : "critical", reachable ? "Live" : "Offline"));
    Patch.fill(banners, ...notices, failedAction !== "" && ServiceViews.problem("Not done", failedAction), doneAction !== "" && Page.notice(doneAction));
  }

  async function refresh() {
    clearTimeout(timer);
    request.abort();
    const { signal } = (request = new AbortController());
    const startMs = Date.now();
    try {
      /** @type {Status} */
      const status = await call("api/status");
      /** @type {[Loaded, Record<string, string>]} */
      const [loaded, zones] = await Promise.all([load(status).catch(refused), call("console/zones")]);
      signal.throwIfAborted();
      const samplesPerS = answeredMs > 0 ? (1000 * (status.samples.accepted - accepted)) / Math.max(REFRESH_MS, Date.now() - answeredMs) : 0;
      [answeredMs, accepted] = [Date.now(), status.samples.accepted];
      showNavigation(status);
      showService(true, ServiceViews.banners(status, samplesPerS));
      show(loaded, zones);
    } catch (error) {
      if (signal.aborted) {
        return;
      }
      const since = answeredMs > 0 ? ` What you see is from ${Words.moment(answeredMs)}.` : "";
      showService(false, [ServiceViews.problem("The service cannot be reached", `${error instanceof Error ? error.message.replace(/\.$/, "") : error}.${since} The console keeps trying.`)]);
    }
    main.removeAttribute("aria-busy");
    timer = setTimeout(() => document.hidden || refresh(), Math.min(LONGEST_REST_MS, Math.max(REFRESH_MS, REST_FACTOR * (Date.now() - startMs))));
  }

  /** @type {Send} */
  const send = (method, path, parameters = {}, body = undefined) => call(path, parameters, {
    method,
    headers: { "Twin-Console": "1", "Twin-Author": encodeURIComponent(RecordForms.author()), "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });

  /** @param {Promise<unknown>} change */
  async function follow(change) {
    try {
      const answer = /** @type {{summary?: string} | undefined} */ (await change);
      doneAction = answer?.summary ?? "";
      failedAction = "";
    } catch (error) {
      doneAction = "";
      failedAction = error instanceof Refusal ? error.message : "The service did not answer. Try again.";
    }

    await refresh();
  }

  main.addEventListener("click", ({ target }) => {
    const change = target instanceof HTMLButtonElement && RecordForms.press(target, send);
    if (change) {
      follow(change);
    }
  });

  main.addEventListener("submit", (event) => {
    const form = /** @type {HTMLFormElement} */ (event.target);
    if (form.hasAttribute("action")) {
      return;
    }

    event.preventDefault();
    if (form.name === "dates") {
      const [from, to] = [...new FormData(form).values()].map(String).sort();
      location.hash = Address.changing({ days: null, from, to });
      form.closest("details")?.removeAttribute("open");
      form.closest("details")?.querySelector("summary")?.focus();
    } else if (form.closest(".stops .tools")) {
      follow(StopsView.submit(form, send));
    } else if (form.classList.contains("entry")) {
      follow(RecordForms.submit(form, send));
    }
  });

  main.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLSelectElement && !target.closest(".entry")) {
      const ofOtherFarm = target.name === "farm" ? { turbine: null } : null;
      location.hash = Address.changing({ [target.name]: target.value || null, limit: null, ...ofOtherFarm });
    } else if (target instanceof HTMLInputElement && target.name === "search") {
      history.replaceState(null, "", Address.changing({ search: target.value || null, limit: null }));
      clearTimeout(timer);
      timer = setTimeout(refresh, TYPING_MS);
    }
  });

  addEventListener("hashchange", () => {
    failedAction = "";
    doneAction = "";
    main.setAttribute("aria-busy", "true");
    refresh();
  });
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  StopsView.listen(main);
  showNavigation(null);
  refresh();
})();
