// The part of extract-wrapper that runs in a thread. Nothing is written.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import type { Types } from "../../../../codemods/common/codemod.ts";
import type { Tree } from "../../../../codemods/common/syntax/tree.ts";
import {
  finish,
  outsideWrapper,
  planExtraction,
  type Extraction,
} from "../../../../codemods/extract-wrapper/extraction.ts";
import { cannotHold, declaredWrapperOf, treeOf } from "../../../../codemods/extract-wrapper/home.ts";
import { proposalsFor, type Proposal } from "../../../../codemods/extract-wrapper/listing/proposals.ts";
import { realPathOf } from "../../../../codemods/extract-wrapper/modules/graph.ts";
import { Refusal } from "../../../../codemods/extract-wrapper/reasons.ts";
import { noSiteAt, parseName, parsePlace } from "../../../../codemods/extract-wrapper/request.ts";
import { groupLike } from "../../../../codemods/extract-wrapper/sites/handler.ts";
import { mayHoldSite, siteAt, sitesIn, type Site } from "../../../../codemods/extract-wrapper/sites/site.ts";
import type { WrapperOptions } from "../../../../codemods/extract-wrapper/workspace.ts";
import { describeError, UsageError } from "../../errors.ts";
import type { Decoded } from "../../files/encoding.ts";
import { EXTENSIONS, isDeclarationFile } from "../../files/kinds.ts";
import { readSourceFile } from "../../files/source-file.ts";
import { displayPath, printNote, showProgress } from "../../output.ts";
import { workOn } from "../../pool.ts";
import type { CodemodOptions } from "../options.ts";
import { failureOf, type FileResult } from "../results.ts";
import { createWorkspace } from "./workspace.ts";

export interface Task {
  readonly options: CodemodOptions;
  readonly files: readonly string[];
}

export interface Planned {
  readonly results: FileResult[];
  /** Only without `--like`. */
  readonly proposals?: Proposal[];
}

/** The files that have been parsed, each once, whatever link leads to it. */
class Sources {
  readonly originals = new Map<Tree, Decoded>();
  readonly failures: FileResult[] = [];
  private readonly trees = new Map<string, Tree>();

  constructor(readonly options: WrapperOptions) {}

  private parse(file: string, original: Decoded): Tree {
    return this.trees.get(realPathOf(file)) ?? treeOf(file, original.text);
  }

  private keep(tree: Tree, original: Decoded): Tree {
    this.trees.set(realPathOf(tree.path), tree);
    this.originals.set(tree, original);
    return tree;
  }

  /** The file that a flag names. */
  named(flag: string, given: string, mayBeNew: boolean): Tree {
    try {
      const file = realPathOf(given);
      const original: Decoded =
        mayBeNew && !fs.existsSync(file) ? { text: "", encoding: "utf-8" } : readSourceFile(file);
      return this.keep(this.parse(file, original), original);
    } catch (error) {
      throw new UsageError(`${flag} ${given}: ${describeError(error)}`, { cause: error });
    }
  }

  /** A legacy code page is not known, so the catch's characters can move only as the bytes that they are. */
  matchEncodings({ tree, statement }: Site, home: Tree): void {
    const [from, to] = [tree, home].map((item) => this.originals.get(item)?.encoding === "latin1");
    if (from === to || isAscii(Buffer.from(tree.textOf(statement.handler)))) return;
    if (home.source !== "") throw cannotHold({ tree: home }, "it is not in the encoding of the catch's file");
    this.originals.set(home, { text: "", encoding: "latin1" });
  }

  /** The sites of `files`, and of `first`. */
  sitesAmong(files: readonly string[], first?: Tree): Site[] {
    const trees = files.flatMap((file, index) => {
      try {
        const original = readSourceFile(file);
        if (!mayHoldSite(original.text)) return [];
        workOn(file);
        showProgress(`Reading: ${index} of ${files.length} files`);
        const tree = this.parse(file, original);
        return sitesIn(tree, this.options).length > 0 ? this.keep(tree, original) : [];
      } catch (error) {
        this.failures.push(failureOf(file, error));
        return [];
      }
    });
    return [...new Set([...(first ? [first] : []), ...trees])].flatMap((tree) => sitesIn(tree, this.options));
  }
}

async function extract(sources: Sources, { options, files }: Task): Promise<FileResult[]> {
  const [place, name] = [parsePlace(options.like ?? ""), parseName(options.name ?? "")];
  const isScript = (file: string): boolean =>
    EXTENSIONS.some((ending) => file.endsWith(ending)) && !isDeclarationFile(file);
  if (options.into !== undefined && !isScript(options.into)) {
    throw new UsageError(`--into takes a JavaScript or TypeScript file, not "${options.into}"`);
  }
  const likeTree = sources.named("--like", place.file, false);
  const into = options.into === undefined ? undefined : sources.named("--into", options.into, true);
  const tree = into ?? likeTree;
  const all = outsideWrapper(sources.sitesAmong(files, likeTree), tree, name);
  const like = siteAt(
    all.filter((site) => site.tree === likeTree),
    place.line,
  );
  if (!like && !declaredWrapperOf({ tree, name })) throw noSiteAt(place);
  if (!like) {
    printNote(`${displayPath(tree.path)} has ${name} already, and ${options.like} has no catch left to take`);
    return [];
  }

  sources.matchEncodings(like, tree);
  const { sites } = groupLike(like, all);
  function planWith(typesFor: (tree: Tree) => Types | undefined): Extraction[] {
    const typed = sites.map((site): Site => {
      const types = typesFor(site.tree);
      return { ...site, options: { ...site.options, types, isCompiled: types !== undefined } };
    });
    return planExtraction({ like: typed[sites.indexOf(like as Site)] as Site, name, into }, typed);
  }
  const trees = [...new Set(sites.map((site) => site.tree))];
  const extraction = options.typecheck
    ? (await import("./typecheck.ts")).planWithTypes(trees, tree, name, planWith)
    : (planWith(() => undefined)[0] as Extraction);
  return Array.from(finish(extraction), ([changed, outcome]) => ({
    ...outcome,
    path: changed.path,
    original: sources.originals.get(changed),
    ...(changed === tree && { holdsWrapper: true, isNew: !fs.existsSync(tree.path) }),
  }));
}

export async function planTask(task: Task): Promise<Planned> {
  const { runtime, typecheck, like } = task.options;
  const target = runtime === false ? { noRuntime: true } : { runtime };
  const sources = new Sources({ ...target, workspace: createWorkspace(), isCompiled: typecheck });
  try {
    if (like === undefined)
      return { proposals: proposalsFor(sources.sitesAmong(task.files)), results: sources.failures };
    const results = await extract(sources, task);
    return { results: [...sources.failures, ...results] };
  } catch (error) {
    throw error instanceof Refusal ? new UsageError(error.message, { cause: error }) : error;
  }
}
