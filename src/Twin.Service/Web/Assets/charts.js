/* global echarts, Page */
/* exported Charts */
"use strict";

/** @typedef {import("echarts").EChartsOption} ChartOption */

/** ECharts in the page's colours. A chart follows its element's size and the colour scheme, and ends when it leaves the page. */
const Charts = (() => {
  /** @type {WeakMap<HTMLElement, () => ChartOption>} */
  const builders = new WeakMap();

  /** @param {string} name A variable of base.css without its dashes, such as "series-1". */
  function color(name) {
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  }

  function theme() {
    const line = { lineStyle: { color: color("line") } };
    const label = { color: color("muted") };
    const axis = { axisLine: line, axisTick: line, splitLine: line, minorSplitLine: line, axisLabel: { ...label, hideOverlap: true }, nameTextStyle: label };
    return {
      animation: false,
      color: Array.from({ length: 8 }, (_, index) => color(`series-${index + 1}`)),
      textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
      grid: { top: 44, right: 16, bottom: 8, left: 8 },
      legend: { top: 0, bottom: "auto", itemWidth: 16, itemHeight: 10, textStyle: { color: color("text") }, pageTextStyle: label, pageIconColor: color("muted") },
      tooltip: { confine: true, backgroundColor: color("surface"), borderColor: color("line"), textStyle: { color: color("text") } },
      dataZoom: {
        borderColor: color("line"),
        fillerColor: `${color("series-1")}22`,
        textStyle: label,
        handleStyle: { color: color("surface"), borderColor: color("muted") },
      },
      categoryAxis: axis,
      valueAxis: axis,
      logAxis: axis,
      timeAxis: axis,
    };
  }

  /** @param {HTMLElement} element */
  function paint(element) {
    const build = builders.get(element);
    if (build && element.clientWidth > 0) {
      // SVG stays sharp in print.
      const chart = echarts.getInstanceByDom(element) ?? echarts.init(element, theme(), { renderer: "svg" });
      chart.resize();
      chart.setOption(build(), { replaceMerge: ["series"] });

      // Lets the stylesheet scale the drawing to the paper.
      element.querySelector("svg")?.setAttribute("viewBox", `0 0 ${chart.getWidth()} ${chart.getHeight()}`);
    }
  }

  const sizes = new ResizeObserver((entries) => {
    for (const element of entries.map((entry) => /** @type {HTMLElement} */ (entry.target))) {
      if (element.isConnected) {
        paint(element);
      } else {
        sizes.unobserve(element);
        echarts.dispose(element);
      }
    }
  });

  function recolor() {
    for (const element of document.querySelectorAll("div")) {
      if (builders.has(element)) {
        echarts.dispose(element);
        paint(element);
      }
    }
  }

  matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", recolor);

  return {
    color,

    /**
     * An element that draws itself once it is on the page.
     * @param {string} description For those who cannot see it.
     * @param {() => ChartOption} build Called again whenever the size or the colours change.
     */
    create(description, build) {
      const element = Page.element("div", "chart");
      element.setAttribute("role", "img");
      element.setAttribute("aria-label", description);
      builders.set(element, build);
      sizes.observe(element);
      return element;
    },

    /**
     * Gives a chart on the page the data of one that is not, and keeps what the reader has zoomed or hidden.
     * @param {HTMLElement} element
     * @param {HTMLElement} fresh
     * @returns {boolean} Whether both are charts.
     */
    adopt(element, fresh) {
      const [before, build] = [builders.get(element), builders.get(fresh)];
      if (!before || !build) {
        return false;
      }
      sizes.unobserve(fresh);
      builders.set(element, build);
      if (JSON.stringify(before()) !== JSON.stringify(build())) {
        paint(element);
      }
      return true;
    },

    /**
     * The options that put a title along the middle of an axis.
     * @param {string} name
     */
    axisTitle(name) {
      return { name, nameLocation: /** @type {const} */ ("middle"), nameGap: 28 };
    },

    /**
     * What a tooltip's formatter returns. ECharts would read a string as markup, and names must stay text.
     * @param {string} title
     * @param {...string} lines
     */
    tooltip(title, ...lines) {
      return Page.element("div", "", Page.element("strong", "", title), ...lines.map((line) => Page.element("div", "", line)));
    },
  };
})();
