import { getSystemErrorMap } from "node:util";

export const EXIT = { clean: 0, findings: 1, failure: 2 } as const;

/** What the user can put right, such as a mistake in the call. It ends the run with its message and no stack trace. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** A file or folder that could not be processed. The run goes on without it, and exits 2. */
export interface FileFailure {
  /** Absolute. */
  readonly path: string;
  readonly message: string;
}

/** An error's message. A system error gives only its cause, such as "permission denied", without call and path. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]) ?? error.message;
}
