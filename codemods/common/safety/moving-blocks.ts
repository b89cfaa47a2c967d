import { isBuiltin } from "node:module";
import * as t from "@babel/types";
import type { Options, SafetyCheck } from "../codemod.ts";
import { jumpsOutOf, nodesRunBy } from "../syntax/control-flow.ts";
import { isCall, namesAlong, type TryCatch } from "../syntax/nodes.ts";
import { contains } from "../syntax/ranges.ts";
import { bindingOf, namesBoundBy } from "../syntax/scope.ts";
import type { Tree } from "../syntax/tree.ts";
import { isElectronPreload, isGenerated } from "./file-kinds.ts";
import { isIgnored } from "./ignore-comments.ts";
import { isSentAsText } from "./sent-as-text.ts";

/** A try/catch of which some blocks are to become functions. */
export interface MovingBlocks {
  readonly tree: Tree;
  readonly options: Options;
  readonly statement: TryCatch;
  /** The function that holds the statement. */
  readonly owner: t.Function;
  readonly blocks: readonly t.BlockStatement[];
}

function isInHoistedMock({ tree, statement }: MovingBlocks): boolean {
  const hoisted = /^(jest|vi|vitest)\.(mock|hoisted|unstable_mockModule)$/;
  return tree.ancestorsOf(statement).some((node) => isCall(node) && hoisted.test(namesAlong(node.callee).join(".")));
}

function hasDynamicScope({ tree, statement, owner }: MovingBlocks): boolean {
  return tree.named("eval", owner).length > 0 || tree.ancestorsOf(statement).some((node) => t.isWithStatement(node));
}

function callsHook(block: t.BlockStatement): boolean {
  return nodesRunBy(block).some(
    (node) => isCall(node) && /^(React\.)?use[A-Z]\w*$/.test(namesAlong(node.callee).join(".")),
  );
}

/** A bundler fails the build over a missing module, unless it sees a `try` around the load. */
function loadsModule(block: t.BlockStatement): boolean {
  return nodesRunBy(block).some((node) => {
    if (!t.isCallExpression(node)) return false;
    const loads = t.isImport(node.callee) || /^require(\.resolve)?$/.test(namesAlong(node.callee).join("."));
    const [specifier] = node.arguments;
    return loads && !(t.isStringLiteral(specifier) && isBuiltin(specifier.value));
  });
}

function startsWithString({ body: [first] }: t.BlockStatement): boolean {
  return t.isExpressionStatement(first) && t.isStringLiteral(first.expression);
}

/** Whether a `var`, or a function that sloppy mode hoists likewise, is needed beyond one run of `block`. */
function leaksHoistedName({ tree, statement, owner }: MovingBlocks, block: t.BlockStatement): boolean {
  const inLoop = tree.ancestorsOf(statement, owner).some((node) => t.isLoop(node));
  return nodesRunBy(block).some((node) => {
    if (!t.isVariableDeclaration(node, { kind: "var" }) && !t.isFunctionDeclaration(node)) return false;
    // One variable serves every turn of a loop.
    if (inLoop) return true;
    const names = t.isFunctionDeclaration(node) ? [node.id as t.Identifier] : namesBoundBy(node);
    return names.some(({ name }) =>
      tree
        .named(name, owner)
        .some((use) => !contains(block, use) && contains(bindingOf(tree, use)?.scope ?? owner, block)),
    );
  });
}

/** What every codemod checks before it moves a block into a function and imports the runtime. */
export const MOVING_CHECKS: readonly SafetyCheck<MovingBlocks>[] = [
  { reason: "ignored", applies: ({ tree, statement }) => isIgnored(tree, statement) },
  { reason: "generated", applies: ({ tree }) => isGenerated(tree) },
  { reason: "sent-as-text", applies: ({ tree, statement }) => isSentAsText(tree, statement) },
  { reason: "sandboxed", applies: ({ tree }) => isElectronPreload(tree) },
  { reason: "hoisted-mock", applies: isInHoistedMock },
  { reason: "finally", applies: ({ statement }) => !!statement.finalizer },
  { reason: "generator", applies: ({ owner }) => owner.generator === true },
  { reason: "dynamic-scope", applies: hasDynamicScope },
  { reason: "react-hook", applies: ({ blocks }) => blocks.some(callsHook) },
  { reason: "optional-module", applies: ({ blocks }) => blocks.some(loadsModule) },
  { reason: "directive", applies: ({ blocks }) => blocks.some(startsWithString) },
  { reason: "break-or-continue", applies: ({ tree, blocks }) => blocks.some((block) => jumpsOutOf(tree, block)) },
  { reason: "hoisted-name", applies: (site) => site.blocks.some((block) => leaksHoistedName(site, block)) },
];
