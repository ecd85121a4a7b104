import { type CountsReport, counted, type Fitted, modelOfFit, nameOfFit, toYamlLine } from "@phasetype/files";
import type { ArrivalFit, Replay, ServiceFit } from "@phasetype/tollbooth";
import {
  formatNumber,
  formatRate,
  formatTime,
  print,
  printCsv,
  printHeading,
  printJson,
  printTable,
  warn,
} from "../output/index.js";
import type { Fits } from "./run.js";
import { printSchedule } from "./schedule.js";

type Fit = ServiceFit | ArrivalFit;

function printSample({ sample }: Fitted): void {
  const seconds = (value: number) => formatTime(value, "s");
  const spread = `mean ${seconds(sample.mean)}, sd ${seconds(sample.sd)}, SCV ${formatNumber(sample.scv, 3)}`;
  if ("rate" in sample) {
    print(
      `  ${counted(sample.count, "gap")}: ${spread}, lag-1 correlation ${sample.correlation.toFixed(2)}, rate ${formatRate(sample.rate, "s")}`,
    );
  } else
    print(
      `  ${counted(sample.count, "time")}: ${spread}, from ${seconds(sample.min)} to ${seconds(sample.max)}`,
    );
}

function waitOf({ meanWait, meanWaitHalfWidth }: ArrivalFit): string {
  if (meanWait === null) return "unstable";
  const interval =
    meanWaitHalfWidth === undefined ? "" : ` ± ${formatTime(meanWaitHalfWidth, "s")} (simulated)`;
  return formatTime(meanWait, "s") + interval;
}

function printReplay({ meanWait, runs, chance }: Replay, lane: string): void {
  const how = runs > 1 ? ` (simulated: the mean of ${runs} replays)` : "";
  print(
    `\n  The waits are in ${lane}. The log itself, replayed there, waits ${formatTime(meanWait, "s")}${how}.`,
  );
  if (!chance) return;
  const [low, high] = [chance.low, chance.high].map((end) => formatNumber(end, 2));
  print(
    `  By chance, a steady log of this length gives ${low} to ${high} times its true wait (98 in 100, simulated).`,
  );
}

function printFits(title: string, fitted: Fitted, lane = "one constant booth at load 0.8"): void {
  const fits: readonly Fit[] = fitted.fits;
  const isService = "booth" in fits[0];
  printHeading(title);
  printSample(fitted);
  print();
  printTable(
    [
      isService ? "law" : "process",
      "AIC",
      "above best",
      "KS",
      "mean",
      "sd",
      ...(isService ? [] : ["lag-1", "mean wait"]),
    ],
    fits.map((fit) => [
      nameOfFit(fit),
      fit.aic.toFixed(1),
      (fit.aic - fits[0].aic).toFixed(1),
      fit.ks.toFixed(3),
      formatTime(fit.mean, "s"),
      formatTime(fit.sd, "s"),
      ...("correlation" in fit ? [(Math.round(100 * fit.correlation) / 100).toFixed(2), waitOf(fit)] : []),
    ]),
  );
  if ("replay" in fitted) printReplay(fitted.replay, lane);
  print(`\nPaste one ${isService ? "under booths: in" : "into"} a model, best first:`);
  for (const fit of fits) print(`${isService ? "  -" : "arrivals:"} ${toYamlLine(modelOfFit(fit))}`);
}

function printCounts({ sample, fits, notes }: CountsReport, csv = false): void {
  const { periods, count, rate, dispersion } = sample;
  if (csv) {
    const rows = fits.map(({ type, arrivals }) => [
      count,
      type,
      periods,
      rate,
      dispersion,
      toYamlLine(arrivals),
    ]);
    printCsv(["count", "type", "periods", "rate", "dispersion", "arrivals"], rows);
    return;
  }
  for (const note of notes) print(note);
  printHeading("Fits");
  const spread =
    dispersion === null ? "" : `, variance ${formatNumber(dispersion, 3)} times that of Poisson counts`;
  print(
    `  ${counted(Math.round(count), "vehicle")} in ${counted(periods, "period")}: rate ${formatRate(rate, "s")}${spread}`,
  );
  print("\nCounts say nothing of single gaps, so only a rate is fitted. Paste into a model:");
  for (const { arrivals } of fits) print(`arrivals: ${toYamlLine(arrivals)}`);
}

/** Prints a report as text, JSON or CSV, and its warnings on standard error. */
export function printReport(
  report: Fits,
  { by, model, json, csv }: { by?: string; model?: string; json?: boolean; csv?: boolean },
): void {
  const sections = report.readAs === "counts" ? [] : (report.groups ?? [{ ...report, group: "" }]);
  if (json) printJson(report);
  else if (report.readAs === "counts") printCounts(report, csv);
  else if (csv) {
    const figures = ["type", "parameters", "logLikelihood", "aic", "ks", "mean", "sd"] as const;
    const rows = sections.flatMap((section) =>
      section.fits.map((fit) => [
        ...(by ? [section.group] : []),
        section.sample.count,
        ...figures.map((key) => fit[key]),
        toYamlLine(modelOfFit(fit)),
        ...("meanWait" in fit && "replay" in section
          ? [fit.meanWait, fit.meanWaitHalfWidth ?? null, section.replay.meanWait]
          : []),
      ]),
    );
    const last =
      "replay" in report ? ["arrivals", "meanWait", "meanWaitHalfWidth", "replay.meanWait"] : ["booth"];
    printCsv([...(by ? ["group"] : []), "count", ...figures, ...last], rows);
  } else {
    for (const note of report.notes) print(note);
    for (const section of sections)
      printFits(by ? `${by} = ${section.group || "(empty)"}` : "Fits", section, model);
    if (report.classes) {
      printHeading("As classes of vehicle");
      print("classes:");
      for (const one of report.classes) print(`  - ${toYamlLine(one)}`);
      print(`booths:\n  - ${toYamlLine({ ...modelOfFit(report.fits[0]), byClass: report.byClass })}`);
    }
  }
  if (report.schedule && !json && !csv) printSchedule(report.schedule);
  for (const warning of report.warnings) warn(warning);
}
