import type { Unit } from "./lane.js";
import { formatPath, type Path, problem, quote, suggestion } from "./problem.js";
import { convert, type Dimension, readLength, readQuantity, unitNamed, unreadable } from "./units.js";

const noLength = (given: unknown, path: Path) =>
  problem(path, `is ${quote(given)}, but must be a length with its unit, such as "7.5 m" or "25 ft".`);

/** Brings the values of one model to one unit, and refuses a mix whose plain numbers could mean anything. */
export class ModelUnits {
  private readonly declared: Unit | null;
  private firstPlain: { path: Path; given: unknown } | undefined;
  private firstWithUnit: { path: Path; given: unknown } | undefined;
  private plainLength: { path: Path; given: unknown } | undefined;
  private siteHasUnits = false;

  constructor(declared: unknown) {
    const unit = typeof declared === "string" ? unitNamed(declared) : undefined;
    if (unit === undefined && declared !== undefined) {
      const hint = suggestion(declared, ["s", "min", "h", "seconds", "minutes", "hours"]);
      throw problem(["unit"], `is ${quote(declared)}, but must be s, min or h.${hint}`);
    }
    this.declared = unit ?? null;
  }

  /** The unit, once every value is read. A plain length is in metres only in a model of plain numbers that sets `unit`. */
  settled(): Unit | null {
    const { plainLength, declared } = this;
    if (plainLength && (declared === null || this.siteHasUnits))
      throw noLength(plainLength.given, plainLength.path);
    return declared ?? (this.firstWithUnit ? "s" : null);
  }

  /** A length in metres. */
  length(given: unknown, path: Path): number {
    const metres = typeof given === "number" && Number.isFinite(given) ? given : readLength(given);
    if (metres === undefined) throw noLength(given, path);
    if (typeof given === "number" && given !== 0) this.plainLength ??= { path, given };
    return metres;
  }

  /** The value at `parent` and `key`. The two are joined only for a message, as lists can be long. */
  read(given: unknown, dimension: Dimension, parent: Path, key: string | number): number {
    const quantity = readQuantity(given, dimension);
    if (!quantity) throw problem([...parent, key], unreadable(given, dimension));
    this.siteHasUnits ||= quantity.unit !== null && parent[0] !== "arrivals";
    // Zero means the same in every unit.
    if (this.declared === null && dimension !== "number" && quantity.value !== 0) {
      if (quantity.unit === null) this.firstPlain ??= { path: [...parent, key], given };
      else this.firstWithUnit ??= { path: [...parent, key], given };
      this.refuseMix();
    }
    return convert(quantity, dimension, this.declared ?? "s");
  }

  private refuseMix(): void {
    const { firstPlain, firstWithUnit } = this;
    if (!firstPlain || !firstWithUnit) return;
    throw problem(
      firstPlain.path,
      `is ${quote(firstPlain.given)} with no unit, while ${formatPath(firstWithUnit.path)} is ` +
        `${quote(firstWithUnit.given)}. Give it a unit, or say what plain numbers mean with "unit: s" (or min, or h).`,
    );
  }
}
