// Checks no more files than a rewrite can reach. As in an incremental build, that ends at unchanged declarations.
import type * as TypeScript from "typescript";
import { memoize } from "../../../../rules/analysis/model/syntax/memoize.ts";
import { displayPath, showProgress } from "../../output.ts";
import type { Compiler } from "../../typescript/compiler.ts";
import { newErrorsIn, type NewError } from "./diagnostics.ts";
import type { Imports } from "./imports.ts";
import type { Checker, Plan } from "./settle.ts";
import { signatureOf } from "./signature.ts";

export interface Compilation {
  readonly ts: Compiler;
  readonly configPath: string;
  readonly before: TypeScript.Program;
  /** Makes a program of the present `texts`. */
  readonly build: () => TypeScript.Program;
  readonly texts: Map<string, string>;
  readonly imports: Imports;
}

export function createChecker(
  { ts, configPath, before, build, texts, imports }: Compilation,
  plans: ReadonlyMap<string, Plan>,
  /** Finds what is wrong with a planned file although the compiler reports nothing. */
  silentErrorsIn?: (file: string, after: TypeScript.Program, held: ReadonlySet<object>) => NewError[],
): Checker {
  const signatureBefore = memoize((file: string) => signatureOf(ts, before, file));
  const { declaration, composite } = before.getCompilerOptions();
  // Other projects compile against these, and their errors cannot be seen from here.
  const emitsDeclarations = Boolean(declaration || composite);
  /** The files whose declarations have differed in any pass. */
  const exposed = new Set<string>();
  /** Each planned file's last text that had no new error. */
  const vouched = new Map(texts);
  let after = before;
  let heldBack: ReadonlySet<object> = new Set();
  let passes = 0;

  function keepsSignature(file: string): boolean {
    if (!emitsDeclarations && imports.withUsersOf([file]).length === 1) return true;
    const { text, isComplete } = signatureOf(ts, after, file);
    const isSame = text === signatureBefore(file).text;
    if (!isSame || !isComplete) exposed.add(file);
    return isSame;
  }

  function errorsIn(file: string): NewError[] {
    const errors = newErrorsIn(before, after, file);
    if (!plans.has(file)) return errors;
    errors.push(...(silentErrorsIn?.(file, after, heldBack) ?? []));
    const breaksDeclarations = !keepsSignature(file) && emitsDeclarations;
    if (errors.length > 0) return errors;
    if (breaksDeclarations) return [{}];
    vouched.set(file, texts.get(file) ?? "");
    return [];
  }

  return {
    withUsersOf: (files) => imports.withUsersOf(files),
    compile(held) {
      heldBack = new Set(held);
      let isStale = false;
      for (const [file, plan] of plans) {
        const { text, runtime } = plan.print(held);
        isStale ||= text !== texts.get(file);
        texts.set(file, text);
        if (runtime) imports.runtimeSpecifiers.add(runtime);
      }
      if (isStale) {
        showProgress(`Type-checking ${displayPath(configPath)}: pass ${++passes}`);
        after = build();
      }
      return errorsIn;
    },
    unvouched(changed) {
      const unchecked = changed.filter((file) => vouched.get(file) !== texts.get(file));
      unchecked.forEach(keepsSignature);
      return [...new Set([...unchecked, ...imports.withUsersOf(exposed)])];
    },
  };
}
