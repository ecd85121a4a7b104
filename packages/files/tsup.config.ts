import { library } from "../../tsup.base.js";

const entry = {
  index: "src/index.ts",
  report: "src/present/report/index.ts",
  tables: "src/present/index.ts",
};

// A further entry puts the CSV library in a chunk of its own, which a page that writes no CSV leaves out.
export default { ...library, entry: { ...entry, csv: "src/csv.ts" }, dts: { entry } };
