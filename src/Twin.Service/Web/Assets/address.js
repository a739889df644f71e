/* global Page, Words */
/* exported Address */
"use strict";

/** The page and its range live after the # of the address, so that links and Back work in a file and behind any path prefix. */
const Address = {
  RANGE: ["days", "from", "to"],

  /** @returns {{page: string, parameters: URLSearchParams}} */
  current() {
    const [page, ...query] = location.hash.replace(/^#\/?/, "").split("?");
    return { page, parameters: new URLSearchParams(query.join("?")) };
  },

  /**
   * @param {string[]} names
   * @returns {Record<string, string>} Those of the current parameters that have these names.
   */
  pick(names) {
    return Object.fromEntries([...Address.current().parameters].filter(([name]) => names.includes(name)));
  },

  /**
   * Another page, with the current range.
   * @param {string} page
   * @param {Record<string, string | null>} [parameters] Null takes one away.
   */
  of(page, parameters = {}) {
    const query = new URLSearchParams(Object.entries({ ...Address.pick(Address.RANGE), ...parameters }).flatMap(([name, value]) => (value === null ? [] : [[name, value]])));
    return `#/${page}${query.size > 0 ? `?${query}` : ""}`;
  },

  /** @type {(changes: Record<string, string | null>) => string} This page, with some parameters changed. */
  changing(changes) {
    const { page, parameters } = Address.current();
    return Address.of(page, { ...Object.fromEntries(parameters), ...changes });
  },

  /** @type {(href: string, text: Content, className?: string) => HTMLElement} */
  link: (href, text, className = "") => Page.set(Page.element("a", className, text), { href }),

  /**
   * @param {TurbineName} name
   * @param {Host} host
   * @returns {HTMLElement}
   */
  turbineLink: (name, host) => (host.hasPage(name)
    ? Address.link(Address.of("turbine", { farm: name.farm, turbine: name.turbine }), Words.turbine(name, host), "name")
    : Page.element("span", "name", Words.turbine(name, host))),

  /**
   * Links of which one is in force.
   * @param {string} label
   * @param {{href: string, text: Content, chosen: boolean}[]} choices
   */
  choices(label, choices) {
    const links = choices.map(({ href, text, chosen }) => Page.set(Address.link(href, text), { "aria-current": chosen && "true" }));
    return Page.set(Page.element("nav", "choices", ...links), { "aria-label": label });
  },

  /**
   * Ranges that end with the newest data.
   * @param {string[]} presets
   * @param {string | null} chosen
   * @returns {HTMLElement}
   */
  presets: (presets, chosen) => Address.choices("Time range", presets.map((days) => ({
    href: Address.changing({ days, from: null, to: null }),

    // A phone has room for only the first letter of the unit.
    text: days === "all" ? "All" : Page.element("span", "", days === "365" ? "1 y" : `${days} d`, Page.element("span", "wide", days === "365" ? "ear" : "ays")),
    chosen: days === chosen,
  }))),
};
