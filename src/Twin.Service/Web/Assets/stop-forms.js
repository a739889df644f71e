/* global Page, RecordForms, Words */
/* exported StopForms */
"use strict";

/** The forms that give stops a category and that split one. Their times come from the stops, so that nobody types one. */
const StopForms = (() => {
  const MINUTE_MS = 60_000;
  const CATEGORIES = [...RecordForms.STANDSTILLS, ["full_performance", "Not a stop"]];

  /** @type {(text: string, command: string) => HTMLElement} A button that changes only the page. */
  const button = (text, command) => Page.set(Page.element("button", "", text), { type: "button", "data-command": command });

  const reason = () => RecordForms.field("Reason (optional)", { name: "text", maxlength: "2000" }, "long");

  /** @param {SingleStop} stop The first and last whole minute within it. */
  const cuts = ({ start, end }) => ({
    first: (Math.floor(Date.parse(start) / MINUTE_MS) + 1) * MINUTE_MS,
    last: (Math.ceil(Date.parse(end) / MINUTE_MS) - 1) * MINUTE_MS,
  });

  /** @type {(stop: SingleStop, category: string, text: string) => Record<string, string | null>} With no end it lasts until it runs. */
  const override = ({ farm, turbine, start, end, ongoing, code, text: logged }, category, text) => (
    { farm, turbine, start, end: ongoing ? null : end, category, code, text: text.trim() || logged });

  /** @type {(stops: SingleStop[]) => string} An unexplained stop counts only in wind, and one with a category from start to end. */
  function growth(stops) {
    const addedMs = stops.reduce((sum, { start, end, hours }) => sum + Date.parse(end) - Date.parse(start) - hours * Words.HOUR_MS, 0);
    return addedMs < MINUTE_MS ? "" : `With a category, up to ${Words.duration(addedMs / Words.HOUR_MS)} of calms and gaps count too.`;
  }

  return {
    button,

    /** @param {SingleStop} stop */
    canSplit: (stop) => cuts(stop).first <= cuts(stop).last,

    /** @type {(stops: SingleStop[]) => HTMLElement} */
    categorise: (stops) => RecordForms.form("categorise", "Apply", growth(stops),
      RecordForms.choice("Category", "category", [["", "Choose…"], ...CATEGORIES], true), reason()),

    /** @type {(stop: SingleStop, chosenMs: number | undefined) => HTMLElement} It begins in the middle. */
    split(stop, chosenMs) {
      const { first, last } = cuts(stop);
      const middleMs = Math.round((first + last) / 2 / MINUTE_MS) * MINUTE_MS;
      const cutMs = chosenMs ?? middleMs;
      const time = Words.time(cutMs, stop.farm);
      const slider = Page.set(Page.element("input", ""), {
        type: "range", name: "cut", min: String(first), max: String(last), step: String(MINUTE_MS), value: String(middleMs),
        "aria-label": "Split at", "aria-valuetext": time,
      });

      /** @type {(label: string, name: string, lengthMs: number) => HTMLElement} */
      const part = (label, name, lengthMs) =>
        RecordForms.choice(`${label} (${Words.duration(lengthMs / Words.HOUR_MS)})`, name, [["", "Leave as it is"], ...CATEGORIES]);
      return RecordForms.form("split", "Apply", "",
        Page.element("div", "cut", Page.element("strong", "", `Split at ${time}`), slider,
          button("Earlier", "earlier"), button("Later", "later")),
        part("Before", "before", cutMs - Date.parse(stop.start)), part("After", "after", Date.parse(stop.end) - cutMs), reason());
    },

    /** @type {(form: HTMLFormElement, stops: SingleStop[]) => Record<string, string | null>[]} What a form asks for. */
    overrides(form, stops) {
      const { category, before, after, cut, text } = RecordForms.read(form);
      if (form.name === "categorise") {
        return stops.map((stop) => override(stop, category, text));
      }

      const at = new Date(Number(cut)).toISOString();
      const parts = [override({ ...stops[0], end: at, ongoing: false }, before, text), override({ ...stops[0], start: at }, after, text)];
      return parts.filter((part) => part.category !== "");
    },
  };
})();
