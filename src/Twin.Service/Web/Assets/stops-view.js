/* global Address, Clock, Page, Patch, Plots, RecordForms, ServiceViews, StopForms, Words */
/* exported StopsView */
"use strict";

/** The page of stops. The ticked boxes are the selection, so it outlasts a refresh and never holds a stop that is not shown. */
const StopsView = (() => {
  const FILTERS = ["farm", "turbine", "category", "minutes", "order", "search"];
  const LENGTHS = [["", "Any length"], ["10", "10 min or more"], ["60", "1 h or more"], ["360", "6 h or more"], ["1440", "24 h or more"]];
  const ORDERS = [["", "Latest first"], ["costliest", "Costliest first"], ["longest", "Longest first"]];
  const BOX = ".stops tbody input";
  const KEY_STEPS = new Map([["ArrowUp", -1], ["ArrowDown", 1]]);

  /** @type {StopsPage} */
  let shown;

  /** @type {HTMLInputElement | null} Where a selection with Shift begins. */
  let anchor = null;

  // The key of the stop that is being split.
  let splitting = "";
  let sending = false;

  /** @type {(stop: SingleStop) => string} */
  const keyOf = ({ farm, turbine, start }) => JSON.stringify([farm, turbine, start]);

  /** @type {(selector: string) => HTMLInputElement[]} */
  const inputs = (selector) => [...document.querySelectorAll(selector)].filter((found) => found instanceof HTMLInputElement);

  /** @type {(name: string) => HTMLInputElement | HTMLSelectElement | null} */
  const control = (name) => document.querySelector(`.stops .tools [name=${name}]`);

  function selection() {
    const keys = new Set(inputs(`${BOX}:checked`).map((box) => box.value));
    return shown.stops.filter((stop) => keys.has(keyOf(stop)));
  }

  /** @param {StopsPage} page */
  function filters({ farms, turbines, counts }) {
    const chosen = Address.pick(FILTERS);

    /** @type {(name: string, label: string, options: string[][]) => HTMLElement} */
    const select = (name, label, options) => Page.set(Page.element("select", "", ...options.map(([value, text]) =>
      Page.set(Page.element("option", "", text), { value, selected: value === (chosen[name] ?? "") && "", "data-key": value }))),
    { name, "aria-label": label, "data-key": name });
    const categories = Object.entries(counts).reverse().filter(([name, count]) => count > 0 || name === chosen.category)
      .map(([name, count]) => [name, `${Words.plain(name)} (${Page.number(count)})`]);
    const hint = "Code or text";
    const search = { type: "search", name: "search", value: chosen.search ?? "", placeholder: hint, "aria-label": hint };
    return Page.set(Page.element("form", "filters",
      farms.length > 1 && select("farm", "Farm", [["", "All farms"], ...farms.map((name) => [name, name])]),
      select("turbine", "Turbine", [["", "All turbines"], ...turbines.map((name) => [name, name])]),
      select("category", "Category", [["", "All categories"], ...categories]),
      select("minutes", "Downtime", LENGTHS),
      select("order", "Order", ORDERS),
      Page.set(Page.element("input", ""), search)), { role: "search" });
  }

  /** @type {(stop: SingleStop) => Content[]} */
  const loss = ({ lost_kwh: lostKwh, estimated_kwh: estimatedKwh }) => [
    Words.energy(lostKwh),
    estimatedKwh !== 0 && Page.element("p", "muted", estimatedKwh === null ? "+ unknown" : `+ ${Words.energy(estimatedKwh)} estimated`),
  ];

  /** @type {(stop: SingleStop, host: Host) => HTMLElement} */
  function row(stop, host) {
    const [start, end] = [stop.start, stop.end].map((time) => Words.time(time, stop.farm));
    const box = { type: "checkbox", value: keyOf(stop), "aria-label": `${Words.turbine(stop, host)}, ${start}` };
    const category = Page.element("span", stop.category === "unexplained" ? "warning" : "", Words.plain(stop.category));
    return Page.set(Page.element("tr", "",
      Page.element("td", "pick", host.forms !== null && Page.set(Page.element("input", ""), box)),
      Page.element("td", "name", Words.turbine(stop, host)),
      Page.element("td", "start", start),
      Page.element("td", "end", stop.ongoing ? "Ongoing" : end),
      Page.element("td", "length number", Words.duration(stop.hours)),
      Page.element("td", "loss number", ...loss(stop)),
      Page.element("td", "cause", category, stop.override && Page.element("span", "muted", " · override"),
        Page.element("p", "muted", [stop.code, stop.text].filter(Boolean).join(" · ")))), { "data-key": keyOf(stop) });
  }

  /** @type {(stops: SingleStop[], host: Host) => HTMLElement} */
  function table(stops, host) {
    const titles = ["", "Turbine", "Start", "End", "Downtime", "Lost", "Category"]
      .map((title) => Page.element("th", ["Downtime", "Lost"].includes(title) ? "number" : "", title));
    return Page.element("table", "",
      Page.element("thead", "", Page.element("tr", "", ...titles)), Page.element("tbody", "", ...stops.map((stop) => row(stop, host))));
  }

  function lastAction() {
    const action = shown.last_action;
    if (action === null) {
      return Page.element("p", "muted", "Select stops to give them a category, or one to split it.");
    }

    // The button is not where Apply was, or a double click would undo what it had just done.
    const by = action.author === null ? "" : `, by ${action.author}`;
    return Page.element("div", "last", RecordForms.undoButton(action), Page.element("p", "muted", `Last change${by}: ${action.subject}`));
  }

  /** @returns {HTMLElement[]} What can be done with the selection. */
  function tools() {
    const stops = selection();
    if (stops.length === 0) {
      return [lastAction()];
    }

    const only = stops.length === 1 && StopForms.canSplit(stops[0]) ? stops[0] : null;
    const isSplitting = only !== null && keyOf(only) === splitting;
    const hours = stops.reduce((sum, stop) => sum + stop.hours, 0);
    const slider = control("cut");
    return [
      Page.element("div", "selection",
        Page.element("strong", "", `${Words.count(stops.length, "stop")}, ${Words.duration(hours)}`),
        only !== null && (isSplitting ? StopForms.button("Keep whole", "whole") : StopForms.button("Split", "split")),
        StopForms.button("Clear", "clear")),
      isSplitting ? StopForms.split(only, slider ? Number(slider.value) : undefined) : StopForms.categorise(stops),
    ];
  }

  const showTools = () => document.querySelectorAll(".stops .tools").forEach((bar) => Patch.fill(bar, ...tools()));

  /** @type {(boxes: HTMLInputElement[], checked: boolean) => void} */
  function tick(boxes, checked) {
    boxes.forEach((box) => (box.checked = checked));
    splitting = "";
    showTools();
  }

  // The focus goes back to the list, since the form that has it is about to go.
  function clear() {
    inputs(`${BOX}:checked`)[0]?.focus({ preventScroll: true });
    tick(inputs(BOX), false);
  }

  /** @type {(box: HTMLInputElement, checked: boolean, fromAnchor: boolean) => void} */
  function pick(box, checked, fromAnchor) {
    const boxes = inputs(BOX);
    const places = [box, fromAnchor && anchor?.isConnected ? anchor : box].map((end) => boxes.indexOf(end));
    anchor = box;
    tick(boxes.slice(Math.min(...places), Math.max(...places) + 1), checked);
    box.focus({ preventScroll: true });

    // A click with Shift has marked the rows' text too.
    if (fromAnchor) {
      getSelection()?.removeAllRanges();
    }
  }

  /** @type {(command: string) => void} */
  function run(command) {
    if (command === "clear") {
      clear();
    } else if (command === "all") {
      tick(inputs(BOX), true);
      control("category")?.focus();
    } else if (command === "earlier" || command === "later") {
      inputs(".stops [name=cut]")[0].stepUp(command === "later" ? 1 : -1);
      showTools();
    } else {
      splitting = command === "split" ? keyOf(selection()[0]) : "";
      showTools();
      control("cut")?.focus();
    }
  }

  /** @param {MouseEvent} event */
  function clicked({ target, shiftKey }) {
    if (!(target instanceof HTMLElement && target.closest(".stops"))) {
      return;
    }

    const box = target.closest("tr")?.querySelector("input");
    if (box) {
      pick(box, target === box ? box.checked : !box.checked, shiftKey);
    } else if (target.dataset.command) {
      run(target.dataset.command);
    }
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const { target: box, key, shiftKey } = event;
    if (!(box instanceof HTMLInputElement && box.matches(BOX))) {
      return;
    }

    const step = KEY_STEPS.get(key);
    const boxes = inputs(BOX);
    if (step !== undefined) {
      event.preventDefault();
      const next = boxes[boxes.indexOf(box) + step] ?? box;
      if (shiftKey) {
        tick([box, next], true);
      }
      next.focus();
    } else if (key === "Enter") {
      event.preventDefault();
      tick(selection().length === 0 ? [box] : [], true);
      control("category")?.focus();
    }
  }

  return {
    FILTERS,

    /** @type {(page: StopsPage, host: Host) => HTMLElement[]} */
    of(page, host) {
      shown = page;
      const { range, stops, matching } = page;
      const { farm } = Address.pick(["farm"]);
      const title = Page.element("div", "", Page.element("h1", "", Words.count(matching, "stop")),
        Page.element("p", "muted", `${range.from} to ${range.to}, in ${Clock.name()}. A stop that reaches into the range is shown whole.`));
      const all = host.forms !== null && stops.length > 1
        && StopForms.button(stops.length < matching ? `Select these ${Page.number(stops.length)}` : "Select all", "all");
      return [
        Page.element("header", "split", title, host.rangeBar(range)),
        Page.element("section", "card stops",
          Page.element("header", "split", filters(page), all),
          stops.length > 0 ? table(stops, host) : Plots.nothing("No stop in this range passes the filters."),
          stops.length < matching && ServiceViews.more(stops.length),
          host.forms !== null && Page.element("div", "tools", ...tools())),
        RecordForms.monthly(farm ? [farm] : page.farms, range),
      ];
    },

    /** @type {(form: HTMLFormElement, send: Send) => Promise<void>} */
    async submit(form, send) {
      const overrides = StopForms.overrides(form, selection());
      if (overrides.length === 0) {
        control("after")?.setCustomValidity("Give one of the parts a category.");
        form.reportValidity();
        return;
      }

      // A second press would enter the same action twice, and one Undo would then seem to do nothing.
      if (sending) {
        return;
      }

      sending = true;
      await send("POST", "api/overrides", {}, overrides).finally(() => (sending = false));

      // Until the page has been read again, Undo would take back the action before this one.
      shown = { ...shown, last_action: null };
      clear();
    },

    /** @param {HTMLElement} main */
    listen(main) {
      main.addEventListener("click", clicked);
      main.addEventListener("keydown", pressed);
      main.addEventListener("input", ({ target }) => {
        if (target instanceof HTMLElement && target.closest("form[name=split]")) {
          control("after")?.setCustomValidity("");
          showTools();
        }
      });
    },
  };
})();
