export const CODEMOD_NAMES = ["wrap-callbacks", "expect-throw", "extract-wrapper"] as const;

export type CodemodName = (typeof CODEMOD_NAMES)[number];

export interface CodemodOptions {
  readonly dry?: boolean;
  readonly check?: boolean;
  readonly force?: boolean;
  readonly wholeBody?: boolean;
  readonly shorter?: boolean;
  /** The specifier of `--runtime`, or false for `--no-runtime`. The later flag wins. */
  readonly runtime?: string | false;
  readonly like?: string;
  readonly name?: string;
  readonly into?: string;
  readonly typecheck: boolean;
  readonly formatter: boolean;
  readonly format: "text" | "json";
}
