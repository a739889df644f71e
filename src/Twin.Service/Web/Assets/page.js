/* exported Page */
"use strict";

/** @typedef {Node | string | null | false} Content A string always becomes text, never markup. Null and false are left out. */

/**
 * @template Row
 * @typedef {object} TableColumn
 * @property {string} title
 * @property {(row: Row) => Content} cell
 * @property {boolean} [text] Aligned to the left; other columns hold numbers.
 */

/** The parts that pages are built from. */
const Page = {
  /** @returns {unknown} The data of a standalone page. */
  data() {
    return JSON.parse(document.getElementById("page-data")?.textContent ?? "null");
  },

  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {string} className
   * @param {...Content} content
   * @returns {HTMLElementTagNameMap[Tag]}
   */
  element(tag, className, ...content) {
    const element = document.createElement(tag);
    if (className) {
      element.className = className;
    }
    return Page.fill(element, ...content);
  },

  /**
   * @template {Element} Target
   * @param {Target} element
   * @param {Record<string, string | false>} attributes False leaves one out.
   * @returns {Target}
   */
  set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== false) {
        element.setAttribute(name, value);
      }
    }
    return element;
  },

  /**
   * Replaces what an element holds.
   * @template {Element} Parent
   * @param {Parent} parent
   * @param {...Content} content
   * @returns {Parent}
   */
  fill(parent, ...content) {
    parent.replaceChildren(...content.filter((part) => part !== null && part !== false));
    return parent;
  },

  /**
   * Fills the page with a heading, a line below it, and the content.
   * @param {string} title
   * @param {string} subtitle
   * @param {...Content} content
   */
  show(title, subtitle, ...content) {
    const header = Page.element("header", "", Page.element("h1", "", title), Page.element("p", "muted", subtitle));
    Page.fill(document.querySelector("main") ?? document.body, header, ...content);
  },

  /**
   * @param {string} title
   * @param {string} caption How to read the content.
   * @param {...Content} content
   */
  card(title, caption, ...content) {
    return Page.element("section", "card", Page.element("h2", "", title), caption !== "" && Page.element("p", "muted", caption), ...content);
  },

  /** @param {string} message */
  notice(message) {
    return Page.element("p", "notice", message);
  },

  /** @param {{label: string, value: string, note?: string}[]} figures The few numbers that a reader should see first. */
  figures(figures) {
    const tiles = figures.map(({ label, value, note }) =>
      Page.element("div", "", Page.element("dt", "", label), Page.element("dd", "value", value), note ? Page.element("dd", "muted", note) : null));
    return Page.element("dl", "figures", ...tiles);
  },

  /**
   * @template Row
   * @param {readonly Row[]} rows
   * @param {TableColumn<Row>[]} columns
   */
  table(rows, columns) {
    /** @type {(tag: "th" | "td", content: (column: TableColumn<Row>) => Content) => HTMLElement} */
    const line = (tag, content) => Page.element("tr", "", ...columns.map((column) => Page.element(tag, column.text ? "" : "number", content(column))));
    const head = Page.element("thead", "", line("th", (column) => column.title));
    const body = Page.element("tbody", "", ...rows.map((row) => line("td", (column) => column.cell(row))));
    return Page.element("div", "scroll", Page.element("table", "", head, body));
  },

  /**
   * @param {number | null | undefined} value A dash stands for one that is missing.
   * @param {number} [decimals]
   * @param {string} [unit]
   */
  number(value, decimals = 0, unit = "") {
    if (value === null || value === undefined) {
      return "–";
    }
    const text = value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" });
    return unit ? `${text}\u00a0${unit}` : text;
  },

  /**
   * @param {number | null | undefined} share From 0 to 1.
   * @param {number} [decimals]
   */
  percent(share, decimals = 1) {
    return Page.number(typeof share === "number" ? share * 100 : null, decimals, "%");
  },
};
