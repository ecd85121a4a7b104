// Where each value of a YAML or JSON text is written.
import { COLLECTION_STYLE, EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE } from "js-yaml";
import { respellKey } from "./spelling.js";

export interface Node {
  readonly kind: "scalar" | "alias" | "list" | "mapping";
  /** Without its anchor or tag. An empty value has no length. */
  readonly start: number;
  readonly end: number;
  /** Whether it is laid out in lines, and not between brackets. */
  readonly isBlock: boolean;
  /** A list's entries, or a mapping's values. */
  readonly children: readonly Node[];
  /** Where it is a mapping's value: its key, in the letter case that the library knows. */
  key?: { readonly name: string; readonly start: number };
}

/** Where what follows `at` ends, as far as it fits a sticky pattern. */
function past(text: string, at: number, pattern: RegExp): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** @throws YAMLException */
export function outlineOf(text: string): Node {
  const events = parseEvents(text, {});
  // Event 0 opens the document.
  let next = 1;
  const read = (after: number): Node => {
    const event: Event = events[next++];
    const leaf = { isBlock: false, children: [] };
    if (event.type === EVENT_ID.ALIAS)
      return { ...leaf, kind: "alias", start: event.anchorStart - 1, end: event.anchorEnd };
    if (event.type === EVENT_ID.SCALAR && event.valueStart >= 0) {
      const quote = Number(
        event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED,
      );
      return { ...leaf, kind: "scalar", start: event.valueStart - quote, end: event.valueEnd + quote };
    }
    if (event.type !== EVENT_ID.MAPPING && event.type !== EVENT_ID.SEQUENCE) {
      const at = past(text, after, / *:/y);
      return { ...leaf, kind: "scalar", start: at, end: at };
    }
    const children: Node[] = [];
    const isBlock = event.style === COLLECTION_STYLE.BLOCK;
    let end = event.start + (isBlock ? 0 : 1);
    while (events[next].type !== EVENT_ID.POP) {
      const first = events[next];
      let child = read(end);
      if (event.type === EVENT_ID.MAPPING) {
        const name = first.type === EVENT_ID.SCALAR ? respellKey(getScalarValue(text, first)) : "";
        child = { ...read(child.end), key: { name, start: child.start } };
      }
      children.push(child);
      end = child.end;
    }
    next++;
    if (!isBlock) end = past(text, end, /(?:[\s,]|#.*$)*[\]}]/my);
    return {
      kind: event.type === EVENT_ID.MAPPING ? "mapping" : "list",
      start: event.start,
      end,
      isBlock,
      children,
    };
  };
  return events.length > 1 ? read(0) : { kind: "scalar", start: 0, end: 0, isBlock: false, children: [] };
}

export function childOf(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.kind === "list") return typeof step === "number" ? node.children[step] : undefined;
  return node?.children.find(({ key }) => key?.name === respellKey(String(step)));
}
