import { InputError, nearestName } from "@phasetype/linalg";
import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { EXIT, reportFailure } from "./failure.js";

/** Each command is loaded only when it is asked for, so none pays for another's dependencies. */
const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ["init", () => import("./commands/init.js")],
  ["solve", () => import("./commands/solve.js")],
  ["simulate", () => import("./commands/simulate.js")],
  ["day", () => import("./commands/day.js")],
  ["size", () => import("./commands/size.js")],
  ["sweep", () => import("./commands/sweep.js")],
  ["order", () => import("./commands/order.js")],
  ["inspect", () => import("./commands/inspect.js")],
  ["compare", () => import("./commands/compare.js")],
  ["fit", () => import("./commands/fit.js")],
  ["report", () => import("./commands/report.js")],
  ["chain", () => import("./commands/chain.js")],
]);

/** The `tollbooth` program, with the command that `name` names, or with all of them. */
export async function createProgram(name = ""): Promise<Command> {
  const program = new Command("tollbooth")
    .description("Waits, queues and capacity of lanes with several booths in a row.")
    .version(version)
    .addHelpText("after", "\nTo start:\n  tollbooth init lane.yaml\n  tollbooth solve lane.yaml")
    .exitOverride();
  const only = COMMANDS.get(name);
  const modules = await Promise.all((only ? [only] : [...COMMANDS.values()]).map((load) => load()));
  for (const { register } of modules) register(program);
  return program;
}

function checkCommandName(name: string | undefined): void {
  if (name === undefined || name === "help" || name.startsWith("-") || COMMANDS.has(name)) return;
  const names = [...COMMANDS.keys()];
  const guess = /\.(ya?ml|json)$/i.test(name) ? `solve ${name}` : nearestName(name, names);
  const hint = guess ? `Did you mean "tollbooth ${guess}"?` : `The commands are ${names.join(", ")}.`;
  throw new InputError(`"${name}" is not a command. ${hint}`);
}

/** Runs the command line `argv`, which leaves out the program's own name, and gives the exit code. */
export async function run(argv: readonly string[]): Promise<number> {
  try {
    checkCommandName(argv[0]);
    const program = await createProgram(argv[0]);
    await program.parseAsync(argv, { from: "user" });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    // Commander has printed its own message, or the help.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.input;
    return reportFailure(error);
  }
}
