// A name is text, whatever it looks like: `1.10` and `007` are not numbers, and `cash // card` has no comment.
import { EVENT_ID, type Event, SCALAR_STYLE } from "js-yaml";

/** The keys whose values name something, as part of a pattern. */
export const NAMING = "name|label|file|sheet|column|period|where|accepts|currency";

const NAMING_KEY = new RegExp(`^(${NAMING})$`, "i");
const NUMBERED_IN_JSON = new RegExp(`"(${NAMING})"\\s*:\\s*-?\\d+[.e]`, "i");

/** Whether `JSON.parse` would change a name. */
export const hasNumberedName = (json: string): boolean => NUMBERED_IN_JSON.test(json);

/** Marks as quoted each name that YAML would take for a number or a Boolean. */
export function quoteNames(events: Event[], text: string): Event[] {
  const open = [{ isMapping: false, children: 0, isName: false, key: "" }];
  for (const event of events) {
    if (event.type === EVENT_ID.POP) {
      open.pop();
      continue;
    }
    const parent = open[open.length - 1];
    const isKey = parent.isMapping && parent.children++ % 2 === 0;
    const isName = parent.isName || (parent.isMapping && !isKey && NAMING_KEY.test(parent.key));
    if (event.type === EVENT_ID.SCALAR && (isKey || isName)) {
      const written = text.slice(event.valueStart, event.valueEnd);
      if (isKey) parent.key = written;
      if (isName && event.style === SCALAR_STYLE.PLAIN && /^([-+.\d][-+.\w]*|true|false)$/i.test(written))
        event.style = SCALAR_STYLE.SINGLE_QUOTED;
    } else if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS)
      open.push({ isMapping: event.type === EVENT_ID.MAPPING, children: 0, isName, key: "" });
  }
  return events;
}
