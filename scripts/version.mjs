// Raises the packages' versions and writes their changelogs. The root, which a git install gets, takes the command's version.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readManifest, root } from "./workspace.mjs";

execFileSync("npx", ["changeset", "version"], {
  cwd: root,
  stdio: "inherit",
  shell: process.platform === "win32",
});
const { version } = readManifest(join(root, "packages/cli"));
writeFileSync(join(root, "package.json"), `${JSON.stringify({ ...readManifest(root), version }, null, 2)}\n`);
