import fs from "node:fs";

/** A commit in which a project's maintainers fixed a lost error. All but the first three are model-labelled. */
export interface Fix {
  readonly repo: string;
  readonly commit: string;
  readonly path: string;
  /** The lines of the bug, in the parent commit. */
  readonly from: number;
  readonly to: number;
  readonly kind: string;
  /** What shows the bug: the `file`, `types`, or `no` tool, since it takes intent. */
  readonly decidable: string;
}

export function readFixes(): Fix[] {
  const [, ...lines] = fs
    .readFileSync(new URL("fixes.tsv", import.meta.url), "utf8")
    .trim()
    .split(/\r?\n/);
  return lines.map((line) => {
    const [repo = "", commit = "", path = "", from, to, kind = "", decidable = ""] = line.split("\t");
    return { repo, commit, path, from: Number(from), to: Number(to), kind, decidable };
  });
}

const PROMISE_KINDS = [
  "floating-promise",
  "forked-promise-chain",
  "promise-never-settles-on-error",
  "async-callback-in-void-slot",
  "missing-await-in-try",
  "handler-attached-late",
  "test-cannot-fail",
];

export function isAboutPromises({ kind }: Fix): boolean {
  return PROMISE_KINDS.includes(kind);
}
