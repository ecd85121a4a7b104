import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { type PreviewServer, preview } from "vite";
import { afterAll, afterEach, beforeAll, expect, onTestFailed } from "vitest";
import { linkOf } from "../test/pinned-link.js";
import { settled } from "./page.js";

const PATIENCE = Number(process.env.BROWSER_TIMEOUT ?? 60_000);
const root = fileURLToPath(new URL("..", import.meta.url));
const outDir = join(root, ".vitepress/dist");

/** The path that the site was built for: that of DOCS_BASE. */
function baseOfBuild() {
  const index = join(outDir, "index.html");
  if (!existsSync(index)) throw new Error("Build the site first, with its build script.");
  return /href="([^"]*\/)logo\.svg"/.exec(readFileSync(index, "utf8"))[1];
}

/** The browser that a variable such as CHROMIUM names, or else the first of these on PATH. */
export function findBrowser(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found =
    process.env[variable] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found)
    throw new Error(`These tests need ${names[0]}. Put it on PATH, or give its path in ${variable}.`);
  return found;
}

/**
 * Gives `open(url, options)`, which shows a page in a new profile. A test fails if its pages write an error to the
 * console, or ask for anything outside the path of the site. Such requests are never sent.
 * `script` runs before each page, and errors that match `expected` are let pass.
 */
export function useBrowser() {
  let browser: Browser;
  const faults = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url, { script, expected, ...options } = {}) => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    context.setDefaultTimeout(PATIENCE);
    const home = url.startsWith("file:") ? url : new URL(baseOfBuild(), url).href;
    await context.route(
      (asked) => !asked.href.startsWith(home),
      (route) => {
        faults.push(`request for ${route.request().url()}`);
        return route.abort();
      },
    );
    const note = (fault) => expected?.test(fault) || faults.push(fault);
    context.on("console", (message) => message.type() === "error" && note(message.text()));
    context.on("weberror", (error) => note(String(error.error())));
    if (script) await context.addInitScript(script);
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}

/** Serves the built site on loopback, and gives a function from a page's path to its address. */
export function useSite() {
  let server: PreviewServer;
  beforeAll(async () => {
    server = await preview({
      root,
      base: baseOfBuild(),
      configFile: false,
      appType: "mpa",
      build: { outDir },
      preview: { host: "127.0.0.1", port: 0 },
    });
  });
  afterAll(() => server?.close());
  return (path) => `http://127.0.0.1:${server.httpServer.address().port}${baseOfBuild()}${path}`;
}

/** Whether the page is wider than its window. */
export function overflows(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth);
}

/** Gives `playground(yaml, options)`, which shows that model, or else the first example, once it is solved. */
export function usePlayground() {
  const [open, site] = [useBrowser(), useSite()];
  async function playground(yaml, options) {
    const page = await open(site(`playground.html${yaml === undefined ? "" : linkOf(yaml)}`), {
      reducedMotion: "reduce",
      ...options,
    });
    await settled(page);
    return page;
  }
  return { open, site, playground };
}

/**
 * Gives a function that ends the watch, and gives the longest task of the page's own thread in milliseconds.
 * That is processor time, which other work on the machine does not stretch.
 */
export async function watchTasks(page) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["toplevel", "__metadata"] });
  // A test that fails before its end must not leave the trace running.
  onTestFailed(() => browser.stopTracing().catch(() => undefined));
  return async () => {
    const { traceEvents } = JSON.parse(await browser.stopTracing());
    const threads = traceEvents.filter(({ args }) => args?.name === "CrRendererMain").map(({ tid }) => tid);
    const tasks = traceEvents.filter(({ tid, tdur }) => tdur && threads.includes(tid));
    expect(tasks.length).toBeGreaterThan(0);
    return tasks.reduce((most, { tdur }) => Math.max(most, tdur / 1000), 0);
  };
}
