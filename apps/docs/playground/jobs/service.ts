import {
  counted,
  fitMeasurements,
  formatTime,
  modelOfFit,
  nameOfFit,
  readServiceTimes,
} from "@phasetype/files";
import { type BoothModel, describeModel, InputError, type ServiceFits } from "@phasetype/tollbooth";
import { fitChart } from "@phasetype/tollbooth/plots";
import type { Offer, Reading } from "./findings.js";

/** More times would make the model slow to edit, and its link too long. */
const MOST_WRITTEN = 2000;

const seconds = (value: number) => formatTime(value, "s");

/** Offers the times of a file as they are, and then the laws that fit them. */
export async function offerService({ source, chosen, options, send }: Reading): Promise<void> {
  const times = await readServiceTimes(source, options);
  const { values, suspects, warnings } = times.whole;
  if (!values.some((value) => value > 0)) throw new InputError(`${source.name} has no service time above 0.`);
  const measured = { type: "empirical", values: Array.from(values) } as const;
  const [{ mean, sd }] = describeModel({ arrivals: { type: "poisson", rate: 1 }, booths: [measured] }).booths;
  const themselves: Offer = {
    name: "the times themselves",
    cells: [seconds(mean), seconds(sd), "", ""],
    ...(values.length <= MOST_WRITTEN
      ? { entry: { ...measured, ...(values.length > 1 && { observed: values.length }) } }
      : { entry: { type: "empirical" }, fromFile: times.isUnitless ? { ...chosen, unit: "s" } : chosen }),
  };
  send({
    summary: `${counted(values.length, "time")}, mean ${seconds(mean)}`,
    notes: times.notes,
    warnings: [...times.warnings, ...warnings],
    hasSuspects: suspects.length > 0,
    chart: fitChart(values),
    head: ["mean", "sd", "AIC above best", "KS"],
    offers: [themselves],
  });

  const report = fitMeasurements(source.name, times, { spell: options.spell }) as ServiceFits;
  const { fits } = report;
  const laws = fits.map((fit) => ({ ...modelOfFit(fit), name: nameOfFit(fit) }) as BoothModel);
  const offers = fits.map((fit) => ({
    name: nameOfFit(fit),
    cells: [seconds(fit.mean), seconds(fit.sd), (fit.aic - fits[0].aic).toFixed(1), fit.ks.toFixed(3)],
    entry: { ...modelOfFit(fit) },
  }));
  send({
    warnings: report.warnings,
    chart: fitChart(values, laws),
    offers: [themselves, ...offers],
    advised: offers[0].name,
    key: "The laws are listed best first. An AIC within 2 of the best is as good. KS is the largest gap between the law and the times, as a share.",
  });
}
