import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

/** The libraries' tests share their loaded modules, but for those that replace one, or count its warnings. */
const LIBRARIES = ["packages/!(cli)/test/**/*.test.{ts,js}"];
const MEDDLING = [
  "packages/linalg/test/kernels.test.ts",
  "packages/tollbooth/test/{options,matrix/refusals,evaluate/evaluate}.test.ts",
];

export default defineConfig({
  resolve: {
    alias: [
      { find: "@phasetype/tollbooth/plots", replacement: `${packages}/tollbooth/src/plots/index.ts` },
      { find: "@phasetype/files/tables", replacement: `${packages}/files/src/present/index.ts` },
      { find: "@phasetype/files/report", replacement: `${packages}/files/src/present/report/index.ts` },
      { find: /^@phasetype\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    projects: [
      { extends: true, test: { name: "shared", include: LIBRARIES, exclude: MEDDLING, isolate: false } },
      {
        extends: true,
        test: {
          name: "isolated",
          include: ["test/**/*.test.{ts,js}", "{packages/cli,apps/*}/test/**/*.test.{ts,js}", ...MEDDLING],
        },
      },
    ],
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});
