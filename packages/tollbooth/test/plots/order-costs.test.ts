import { expect, test } from "vitest";
import { rankOrders } from "../../src/index.js";
import { orderChart } from "../../src/plots/index.js";

test("the cost of an order is drawn per hour, as its axis says: two booths at 25/h", async () => {
  const model = {
    arrivals: { type: "poisson", rate: "100/h" },
    booths: ["10 s", "20 s"].map((mean) => ({ type: "exponential", mean })),
    costs: { booth: "25/h" },
  };
  const { x, series } = orderChart(await rankOrders(model, { minimize: "cost.total" }));
  expect(x.label).toContain("per hour");
  expect(series[0].points[0].x).toBeCloseTo(50, 9);
});
