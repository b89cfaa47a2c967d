import type { Options } from "../common/codemod.ts";

/** What the codemod may know of the files around those that it rewrites. */
export interface Workspace {
  /** Undefined for a file that does not exist. */
  readonly read: (file: string) => string | undefined;
  /** The text of every source file and component in the package of `file`, where they can be listed. */
  readonly textsAround: (file: string) => readonly string[] | undefined;
}

export interface WrapperOptions extends Options {
  readonly workspace: Workspace;
  /** Whether a compiler will check the rewrites, so that syntax need not vouch for their types. */
  readonly isCompiled: boolean;
}
