import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { createProgram } from "../src/program.js";

const PAGE = fileURLToPath(new URL("../../../apps/docs/reference/commands.md", import.meta.url));
const REGION = /(<!-- generated: (.+?) -->\n)[\s\S]*?(<!-- end -->)/g;

/** The commands that do something, by their full name, such as "fit service". */
function leaves(command, prefix = "") {
  return command.commands.flatMap((child) =>
    child.commands.length > 0 ? leaves(child, `${prefix}${child.name()} `) : [[prefix + child.name(), child]],
  );
}

function documentation(name, command) {
  const help = command.createHelp();
  const row = (term, text) =>
    `| \`${term}\` | ${text.replaceAll("<", "&lt;")} |`.replace(/(?<=\S)\|(?=\S)/g, "\\|");
  const ofData = command.options.filter(({ hidden, helpGroupHeading }) => !hidden && helpGroupHeading);
  return [
    "",
    `\`tollbooth ${name} ${command.usage()}\``,
    "",
    "| Argument | Meaning |",
    "|---|---|",
    ...command.registeredArguments.map((argument) =>
      row(argument.name(), help.argumentDescription(argument)),
    ),
    ...command.options
      .filter(({ hidden, helpGroupHeading }) => !hidden && !helpGroupHeading)
      .map((option) => row(option.flags, help.optionDescription(option))),
    ...(ofData.length > 0
      ? ["", `[For the data file](./data-files.md): ${ofData.map(({ long }) => `\`${long}\``).join(", ")}.`]
      : []),
    "",
    "",
  ].join("\n");
}

// After a change to a flag, `npm run api:update` rewrites the page.
test("the manual lists every command with its real flags", async () => {
  const commands = new Map(leaves(await createProgram()));
  const page = readFileSync(PAGE, "utf8");
  expect(Array.from(page.matchAll(REGION), (match) => match[2])).toEqual([...commands.keys()]);
  const current = page.replace(
    REGION,
    (_, open, name, close) => open + documentation(name, commands.get(name)) + close,
  );
  await expect(current).toMatchFileSnapshot(PAGE);
});
