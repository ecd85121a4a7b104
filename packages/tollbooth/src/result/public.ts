export type { Distribution, QueueDistribution, TimeDistribution } from "@phasetype/map-ph";
export type { JSONOptions, LaneMeasuresJSON, QueueJSON, TimeJSON } from "./json.js";
export type { LaneMeasures } from "./measures.js";
export type { BoothResult, Place, Result, ResultJSON, ResultSummary, SiteFields } from "./result.js";
