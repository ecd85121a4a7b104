import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["browser/*.spec.ts"],
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: Number(process.env.BROWSER_TIMEOUT ?? 60_000) } },
  },
});
