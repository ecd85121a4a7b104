import { getSystemErrorMap, inspect } from "node:util";
import { printable } from "@phasetype/files";
import { type ErrorCode, PhasetypeError } from "@phasetype/linalg";
import { paint } from "./output/terminal.js";

/** Exit codes. Scripts rely on them. */
export const EXIT = {
  convergence: 1,
  input: 2,
  unstable: 3,
  limit: 4,
  interrupted: 130,
} as const satisfies Record<ErrorCode | "interrupted", number>;

function isSystemError(error: Error): error is NodeJS.ErrnoException & { errno: number } {
  return "syscall" in error && "errno" in error && typeof error.errno === "number";
}

function explain(error: unknown): { message: string; code: number } {
  if (error instanceof PhasetypeError) return { message: error.message, code: EXIT[error.code] };
  if (error instanceof Error && error.name === "AbortError") {
    return { message: "Interrupted.", code: EXIT.interrupted };
  }
  if (error instanceof Error && isSystemError(error)) {
    const cause = getSystemErrorMap().get(error.errno)?.[1] ?? error.code;
    return { message: `Cannot ${error.syscall} ${error.path ?? "the file"}: ${cause}.`, code: EXIT.input };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return {
    message: `${cause}\nThis is a fault in tollbooth. Run it with TOLLBOOTH_DEBUG=1 to see where.`,
    code: EXIT.convergence,
  };
}

/** Says on standard error what went wrong, with no stack trace, and gives the exit code. */
export function reportFailure(error: unknown): number {
  const { message, code } = explain(error);
  const trace = process.env.TOLLBOOTH_DEBUG ? `${inspect(error)}\n` : "";
  process.stderr.write(`${paint("red", "error:", process.stderr)} ${printable(message)}\n${trace}`);
  return code;
}
