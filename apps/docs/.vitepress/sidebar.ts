import type { DefaultTheme } from "vitepress";

const section = (text: string, pages: Record<string, string>): DefaultTheme.SidebarItem => ({
  text,
  items: Object.entries(pages).map(([link, title]) => ({ text: title, link })),
});

export const sidebar: DefaultTheme.SidebarItem[] = [
  section("Start", {
    "/tutorial": "Tutorial",
    "/playground": "Playground",
    "/guides/in-the-browser": "In the browser",
  }),
  section("Guides", {
    "/guides/sites": "Four sites",
    "/guides/studies": "Deliver a study",
    "/guides/size-a-lane": "Size a lane",
    "/guides/plan-a-day": "Plan a day",
    "/guides/order-booths": "Order booths",
    "/guides/fit-data": "Fit data",
    "/guides/measure-a-lane": "Measure move-up time",
    "/guides/simulate": "Simulate",
    "/guides/charts-and-reports": "Draw charts",
    "/guides/laws-and-arrivals": "Laws and arrivals",
    "/guides/other-queues": "Solve another queue",
    "/guides/from-butools": "From BuTools, SMCSolver or Q-MAM",
  }),
  section("Reference", {
    "/reference/model-file": "Model file",
    "/reference/commands": "Commands",
    "/reference/result": "Result fields",
    "/reference/data-files": "Data files",
    "/reference/chain-file": "Chain file",
    "/reference/limits": "Limits",
  }),
  section("Background", {
    "/background/lane": "The lane",
    "/background/searches": "Searches and ranges",
    "/background/matrix-method": "The matrix method",
    "/background/clearing-method": "The clearing method",
    "/background/paper-tables": "The paper's tables",
    "/background/benchmarks": "Benchmarks",
  }),
  section("API", {
    "/api/tollbooth": "tollbooth",
    "/api/tollbooth.plots": "tollbooth/plots",
    "/api/files.report": "files/report",
    "/api/queues": "queues",
    "/api/qbd-gim1": "qbd-gim1",
    "/api/map-ph": "map-ph",
    "/api/kron": "kron",
    "/api/linalg": "linalg",
  }),
];
