export { checkFileSize, type FileKind, type Source } from "./bytes/source.js";
export {
  countArrivals,
  inspectData,
  kindOfData,
  previewData,
  readArrivals,
  readDemand,
  readServiceTimes,
  readSurvey,
  readTrace,
} from "./data.js";
export { type ChainFile, readChain } from "./document/chain.js";
export type { Opener } from "./document/measured.js";
export { type ModelOptions, readModel, readModelText, withDataFiles } from "./document/model.js";
export { TextError } from "./document/syntax.js";
export { arrangeInModelText, lineInModelText, parseModelText, setInModelText } from "./document/text.js";
export { parseYaml, toYamlLine } from "./document/yaml.js";
export {
  type CountsReport,
  type FitOptions,
  type FitReport,
  type Fitted,
  fitMeasurements,
  fitSurvey,
  type LaneReport,
  modelOfFit,
  nameOfFit,
} from "./fit.js";
export type { ArrivalGaps, Trace } from "./measurements/arrivals.js";
export type { Demand } from "./measurements/demand.js";
export type { DemandPeriod } from "./measurements/demand-period.js";
export type { ArrivalKind, Gaps } from "./measurements/gaps.js";
export type { Inspection } from "./measurements/inspect.js";
export type { SheetPreview } from "./measurements/preview.js";
export type { FileReport, Measurements } from "./measurements/reading.js";
export { type ScheduleOptions, scheduleOf } from "./measurements/schedule.js";
export type { ServiceTimes } from "./measurements/service.js";
export type { Survey } from "./measurements/survey.js";
export type { Measured, SuspectValue } from "./measurements/suspects.js";
export type { TableKind } from "./measurements/table-kind.js";
export {
  type DataOption,
  type DataOptionName,
  type DataOptions,
  dataOptions,
  OptionError,
  type Purpose,
  type Spelling,
} from "./options.js";
export type { Skipped } from "./table/remarks.js";
