/* exported Clock */
"use strict";

/** The clocks of the farms' sites. Where no farm is named, the page's own zone counts. The browser's zone never does. */
const Clock = (() => {
  const MINUTE_MS = 60_000;
  const DAY_MS = 86_400_000;

  /** @type {Map<string, Intl.DateTimeFormat>} */
  const formats = new Map();

  /** @type {Map<string | undefined, string>} */
  let zones = new Map();

  /** @type {string | null} Null on a page of farms whose zones differ. */
  let pageZone = "UTC";

  /** @type {(timeMs: number, farm?: string) => string} Such as -05:00, and empty where it is none. */
  function offset(timeMs, farm) {
    const timeZone = zones.get(farm) ?? pageZone ?? "UTC";
    const format = formats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    formats.set(timeZone, format);
    return format.format(timeMs).match(/GMT([+-]\d\d:\d\d)/)?.[1].replace("+00:00", "") ?? "";
  }

  /** @type {(timeMs: number, farm?: string) => number} */
  function offsetMs(timeMs, farm) {
    const [, sign = "+", hours = "0", minutes = "0"] = offset(timeMs, farm).match(/(.)(\d+):(\d+)/) ?? [];
    return Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE_MS;
  }

  return {
    /** @type {(byFarm: Record<string, string>, farm?: string | null) => void} Before a page is drawn, with its farm if it has one. */
    set(byFarm, farm) {
      zones = new Map(Object.entries(byFarm));
      const distinct = [...new Set(zones.values())];
      pageZone = zones.get(farm ?? undefined) ?? (distinct.length > 1 ? null : distinct[0] ?? "UTC");
    },

    /** The page's zone, for a label. */
    name: () => pageZone ?? "the time zone of each farm",

    /** @type {(time: string | number, farm?: string) => string} What follows a time, such as UTC or UTC-05:00. */
    suffix: (time, farm) => `UTC${offset(new Date(time).getTime(), farm)}`,

    /** @type {(time: string | number, farm?: string) => number} What the site's clocks show, as milliseconds since their 1970. */
    toWall(time, farm) {
      const timeMs = new Date(time).getTime();
      return timeMs + offsetMs(timeMs, farm);
    },

    /** @type {(wall: string) => string} When the clocks first show a field's time. One that spring skips is read by the old offset. */
    toUtc(wall) {
      const wallMs = Date.parse(`${wall}Z`);
      const candidates = [wallMs - offsetMs(wallMs - DAY_MS), wallMs - offsetMs(wallMs + DAY_MS)];
      return new Date(candidates.find((timeMs) => timeMs + offsetMs(timeMs) === wallMs) ?? candidates[0]).toISOString();
    },
  };
})();
