import { printable } from "@phasetype/files";

const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33 } as const;

/** Whether a stream is a terminal that can redraw a line. */
export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

/** Text in a style, on a terminal and unless NO_COLOR is set. */
export function paint(
  style: keyof typeof STYLES,
  text: string,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  return isTerminal(stream) && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Prints a line, or an empty one, on standard output. */
export function print(line = ""): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** Prints the title of a section of a report, after an empty line. */
export function printHeading(title: string): void {
  process.stdout.write(`\n${paint("bold", printable(title))}\n`);
}

/** Prints a warning on standard error. */
export function warn(message: string): void {
  process.stderr.write(`${paint("yellow", "warning:", process.stderr)} ${printable(message)}\n`);
}
