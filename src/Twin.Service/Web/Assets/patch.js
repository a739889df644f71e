/* global Charts */
/* exported Patch */
"use strict";

/**
 * Brings a page up to date by changing only what differs, so that scroll, focus, typed text and zoom stay as they are.
 * An element with data-key is only ever matched with the one of the same key, wherever that has moved.
 */
const Patch = (() => {
  /** @type {(node: Node) => string} */
  const identity = (node) => (node instanceof HTMLElement ? `${node.tagName} ${node.classList.contains("chart")} ${node.dataset.key ?? ""}` : node.nodeName);

  /** @type {(kept: Node, fresh: Node) => void} */
  function update(kept, fresh) {
    if (!(kept instanceof HTMLElement && fresh instanceof HTMLElement)) {
      if (kept.nodeValue !== fresh.nodeValue) {
        kept.nodeValue = fresh.nodeValue;
      }
      return;
    }
    if (Charts.adopt(kept, fresh)) {
      return;
    }

    // Whether details are open is the reader's choice.
    for (const name of new Set([...kept.getAttributeNames(), ...fresh.getAttributeNames()].filter((name) => name !== "open"))) {
      const value = fresh.getAttribute(name);
      if (value === null) {
        kept.removeAttribute(name);
      } else if (value !== kept.getAttribute(name)) {
        kept.setAttribute(name, value);
      }
    }
    children(kept, [...fresh.childNodes]);
  }

  /** @type {(parent: Element, fresh: Node[]) => void} */
  function children(parent, fresh) {
    /** @type {Map<string, ChildNode[]>} */
    const unmatched = new Map();
    for (const node of parent.childNodes) {
      const key = identity(node);
      unmatched.set(key, [...(unmatched.get(key) ?? []), node]);
    }

    const wanted = fresh.map((node) => {
      const kept = unmatched.get(identity(node))?.shift();
      if (kept) {
        update(kept, node);
      }
      return kept ?? node;
    });
    [...unmatched.values()].flat().forEach((node) => node.remove());

    let next = parent.firstChild;
    for (const node of wanted) {
      if (node === next) {
        next = node.nextSibling;
      } else {
        parent.insertBefore(node, next);
      }
    }
  }

  return {
    /**
     * @param {Element} parent
     * @param {...(Node | null | false)} content
     */
    fill(parent, ...content) {
      const focused = document.activeElement;
      children(parent, content.filter((part) => part !== null && part !== false));

      // Moving an element takes the focus from it.
      if (focused instanceof HTMLElement && focused.isConnected && focused !== document.activeElement) {
        focused.focus({ preventScroll: true });
      }
    },
  };
})();
