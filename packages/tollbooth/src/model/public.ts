export {
  type BoothDescription,
  describeModel,
  type GroupDescription,
  type InputDescription,
  type ModelDescription,
} from "./describe.js";
export type { Unit } from "./lane.js";
export { lawFamilies, type PhaseTypeLawModel } from "./laws/index.js";
export type { LawFamily, LawField } from "./laws/law.js";
export type { PeriodModel, ScheduleModel } from "./schedule.js";
export type {
  ArrivalsModel,
  BoothModel,
  ClassModel,
  GroupModel,
  LawModel,
  Model,
  ServiceModel,
  StopModel,
} from "./schema.js";
export type { VehicleClass } from "./site.js";
export type { SurveyModel } from "./survey.js";
export { type Length, parseRate, parseTime, type Rate, type Share, type Time } from "./units.js";
