// What the tests ask of a page once it is drawn.
import { getFieldMatcher } from "@grafana/data";

/** @import { Field } from "@grafana/data" */

// How far green has to exceed both red and blue, out of 255, to be seen as green.
const GREEN_MARGIN = 30;

/** @type {(field: Field) => boolean} InfluxDB answers a misspelt field with a column of nulls. */
const isFilled = ({ values }) => values.some((value) => value !== null && value !== undefined);

/** @type {(field: Field) => string} */
const nameOf = (field) => field.config.displayNameFromDS ?? field.name;

/** @param {import("@grafana/scenes").VizPanel} panel A table draws only the rows in view, so they come from its data. */
export function describe(panel) {
  const element = /** @type {HTMLElement} */ (document.querySelector(`[data-viz-panel-key="${panel.state.key}"]`));
  const data = panel.state.$data?.state.data;
  const fields = panel.applyFieldConfig(data).series.flatMap((frame) => frame.fields);
  const measured = fields.filter(({ type }) => type !== "time");
  const grid = element.querySelector("[role=grid]");

  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => /** @type {HTMLElement[]} */ ([...element.querySelectorAll(selector)]);

  /** @type {(row: number) => object} */
  const cells = (row) => Object.fromEntries(fields.map((field) => [
    field.name, { value: field.values[row], text: field.display?.(field.values[row]).text, link: field.getLinks?.({ valueRowIndex: row })[0]?.href },
  ]));

  /** @type {(matcher: import("@grafana/data").MatcherConfig) => boolean} */
  const isMatched = (matcher) => data?.series.some((frame) => frame.fields.some((field) => getFieldMatcher(matcher)(field, frame, data.series))) ?? false;
  return {
    title: panel.interpolate(panel.state.title),
    type: panel.state.pluginId,
    text: element.innerText,
    failed: data?.state === "Error",
    filled: Object.fromEntries(measured.filter(isFilled).map((field) => [nameOf(field), field.values.findLast((value) => value !== null)])),
    missing: [
      ...measured.filter((field) => !isFilled(field)).map(nameOf),
      ...panel.state.fieldConfig.overrides.filter(({ matcher }) => !isMatched(matcher)).map(({ matcher }) => matcher.options),
    ],
    overflowPx: grid ? grid.scrollWidth - grid.clientWidth : 0,
    values: all("[data-value]").map((value) => {
      const parts = [...value.querySelectorAll("span")];
      return { name: value.dataset.value, text: parts.map((part) => part.innerText).join(""), fontPx: parts[0] ? parseFloat(getComputedStyle(parts[0]).fontSize) : 0 };
    }),
    rows: grid ? fields[0].values.map((_, row) => cells(row)) : [],
    marks: all("[data-mark]").map((mark) => mark.title),
    spans: all("[data-state]").map((span) => ({
      row: span.parentElement?.dataset.row, state: span.dataset.state, from: Number(span.dataset.from), to: Number(span.dataset.to), widthPx: span.getBoundingClientRect().width,
    })),
  };
}

/** @param {string} png A screenshot, in base 64. */
export async function greenPixels(png) {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
  const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(image.width, image.height).getContext("2d"));
  canvas.drawImage(image, 0, 0);
  const { data } = canvas.getImageData(0, 0, image.width, image.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    count += data[at + 1] - Math.max(data[at], data[at + 2]) > GREEN_MARGIN ? 1 : 0;
  }
  return count;
}
