import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { builtCommand, scratchFile } from "../../../packages/cli/test/support/files.js";
import { overflows, useBrowser } from "./support.js";

const open = useBrowser();

const NAME = '</text></svg><img src="x"> &amp; a name that is much too long for any label';

function writeReport() {
  const model = scratchFile("lane.json", {
    arrivals: { type: "poisson", rate: "240/h" },
    booths: [
      { name: NAME, type: "lognormal", mean: "24 s", sd: "6.5 s", count: 2 },
      { type: "erlang", phases: 4, mean: "15 s" },
    ],
  });
  execFileSync(process.execPath, [builtCommand, "report", model, "-o", `${model}.html`], { stdio: "pipe" });
  return pathToFileURL(`${model}.html`).href;
}

test("a report keeps names as text, fits a phone, and prints light from a dark screen", async () => {
  const page = await open(writeReport(), { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  const named = (role) => page.getByRole(role, { name: NAME }).count();
  expect([await named("cell"), await named("rowheader")]).toEqual([2, 1]);
  expect(await page.locator("img, script").count()).toBe(0);
  expect(await overflows(page)).toBe(false);

  const cutOff = await page.$$eval("svg text", (texts) =>
    texts.flatMap((text) => {
      const [inner, outer] = [text, text.ownerSVGElement].map((element) => element.getBoundingClientRect());
      return inner.left < outer.left - 1 || inner.right > outer.right + 1 ? text.textContent : [];
    }),
  );
  expect(cutOff).toEqual([]);

  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  expect(await background()).not.toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ media: "print" });
  expect(await background()).toBe("rgb(255, 255, 255)");
});
