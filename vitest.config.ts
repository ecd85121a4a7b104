import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("./packages", import.meta.url));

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
    include: ["{packages,apps}/*/test/**/*.test.{ts,js}", "test/**/*.test.{ts,js}"],
    testTimeout: 120_000,
    maxWorkers: "100%",
  },
});
