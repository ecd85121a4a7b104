/** The typed targets in links of version 1. A phrase is read whole or not at all, so that none is taken for what it does not say. */

const COUNTS = "zero one two three four five six seven eight nine ten".split(" ");
const SECONDS = { s: 1, m: 60, h: 3600 };

/** A comma before three digits may mark thousands, so such a number is refused. */
const NUMBER = String.raw`\d+(?:\.\d+|,\d{1,2})?`;
const SPAN = `(${NUMBER}) ?(s(?:ec(?:ond)?s?)?|min(?:ute)?s?|h(?:(?:ou)?rs?)?)`;

const PARTS: Record<string, string> = {
  SHARE: `(?<share>${NUMBER})%(?: of)?(?: the| all)?(?: (?:vehicles|cars|drivers|customers|waits))?(?: should| must)?`,
  UNDER:
    "(?<under>under|below|less than|fewer than|shorter than|<|at most|no more than|no longer than|up to|within|<=|≤)",
  OVER: "(?:over|above|more than|longer than|>)",
  TIME: `(?<time>${NUMBER}|(?:${SPAN} ?)+)`,
  COUNT: `(?<count>${NUMBER})(?: (?:vehicles?|cars?))?`,
  MEAN: "(?:the )?(?:mean|average)",
  IS: "(?: is| of| stays)?",
};

interface Said {
  share: number;
  /** With its unit, where it has one. */
  time: string;
  count: number;
  /** Whether the bound itself is ruled out, which matters for a whole number. */
  isStrict: boolean;
}

const tidy = (value: number) => Number(value.toPrecision(12));

const FORMS: [string, (said: Said) => string][] = [
  [
    "(?:at least )?SHARE(?: wait(?: for)?)? UNDER TIME",
    ({ share, time }) => `time.waiting.p${share}<=${time}`,
  ],
  [
    "(?:UNDER |only )?SHARE wait(?: for)? OVER TIME",
    ({ share, time }) => `time.waiting.p${tidy(100 - share)}<=${time}`,
  ],
  [
    "(?:at least )?SHARE (?:are through|get through|leave)(?: in)? UNDER TIME",
    ({ share, time }) => `time.sojourn.p${share}<=${time}`,
  ],
  ["MEAN wait(?:ing time| time)?IS UNDER TIME", ({ time }) => `time.waiting.mean<=${time}`],
  ["MEAN time in the laneIS UNDER TIME", ({ time }) => `time.sojourn.mean<=${time}`],
  ["MEAN queueIS UNDER COUNT", ({ count }) => `queue.waiting.mean<=${count}`],
  [
    "(?:the )?queueIS UNDER COUNT(?: for)? SHARE time",
    ({ count, share, isStrict }) => `queue.waiting.p${share}<=${isStrict ? Math.ceil(count) - 1 : count}`,
  ],
  ["UNDER SHARE(?: have to)? (?:wait|queue)", ({ share }) => `probability.wait<=${share}%`],
  ["UNDER SHARE (?:drive on|(?:are )?(?:lost|turned away))", ({ share }) => `probability.lost<=${share}%`],
  ["(?:the )?loadIS UNDER SHARE", ({ share }) => `load<=${share}%`],
];

const numberOf = (text = "") => Number(text.replace(",", "."));

function timeOf(text = ""): string {
  const spans = Array.from(
    text.matchAll(new RegExp(SPAN, "g")),
    ([, count, unit]) => numberOf(count) * SECONDS[unit[0] as keyof typeof SECONDS],
  );
  return spans.length > 0 ? `${tidy(spans.reduce((sum, span) => sum + span))}s` : String(numberOf(text));
}

function targetOf(words: string): string | undefined {
  if (/^[\w.[\]]+ ?(<=|>=|≤|≥)/.test(words) && /^[a-z]/i.test(words)) return words;
  const plain = words
    .toLowerCase()
    .replace(/\.$/, "")
    .replace(/ ?(%|per ?cent)/g, "%")
    .replace(/ ?(<=|[<>≤]) ?/g, " $1 ")
    .replace(/\b(half )?an? (?=second|minute|hour)/g, (_, half) => (half ? "0.5 " : "1 "))
    .replace(/[a-z]+/g, (word) => (COUNTS.includes(word) ? String(COUNTS.indexOf(word)) : word))
    .trim();
  for (const [form, write] of FORMS) {
    const said = new RegExp(`^${form.replace(/[A-Z]+/g, (part) => PARTS[part])}$`).exec(plain)?.groups;
    if (!said) continue;
    const isStrict = /^(under|below|(less|fewer|shorter) than|<)$/.test(said.under);
    return write({
      share: numberOf(said.share),
      time: timeOf(said.time),
      count: numberOf(said.count),
      isStrict,
    });
  }
  return undefined;
}

/** The targets in a text, parted by "and" or by a comma. A phrase that is none stays as it was typed. */
export function targetsIn(text: string): string[] {
  const phrases = text
    .replace(/\s+/g, " ")
    .split(/,? and |, |;/i)
    .map((phrase) => phrase.trim())
    .filter(Boolean);
  return phrases.map((words) => {
    const target = targetOf(words);
    return target === undefined || /\.p(0|-.*|\d{3}.*)<=/.test(target) ? words : target;
  });
}
