import type * as TS from "typescript";
import { cached, type Context } from "../cells/context.ts";
import type { Channel, Flow } from "../cells/escapes.ts";
import { union } from "../cells/flows.ts";
import { declarationsOf } from "../program/declarations.ts";
import { isPlatformFile } from "../program/external-names.ts";
import { isAssignment } from "../program/compiler-nodes.ts";
import { declarationFlow } from "./calls.ts";

const ACCESSOR = /\b[gs]et\s+["']?([#\p{ID_Continue}$]+)["']?\s*\(/gu;

// An editor's next program shares the files that did not change.
const namesByFile = new WeakMap<TS.SourceFile, string[]>();

/** Asking the checker about every property read would cost more than all the rest, so names are sifted first. */
const accessorNames = cached((cx, program: TS.Program) => {
  const namesIn = (file: TS.SourceFile): string[] => {
    const isSilent = file.isDeclarationFile && (isPlatformFile(cx, file) || !/@throws|@exception/.test(file.text));
    return isSilent ? [] : Array.from(file.text.matchAll(ACCESSOR), ([, name = ""]) => name);
  };
  const files = program.getSourceFiles();
  for (const file of files) if (!namesByFile.has(file)) namesByFile.set(file, namesIn(file));
  return new Set(files.flatMap((file) => namesByFile.get(file) ?? []));
});

function keyOf({ ts }: Context, node: TS.Node): TS.Node | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name;
  if (ts.isElementAccessExpression(node))
    return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression : undefined;
  return ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)
    ? (node.propertyName ?? node.name)
    : undefined;
}

/** What comes of the getter or setter that a property access or a destructured property runs, if it runs one. */
export function accessorFlow(cx: Context, node: TS.Node, channel: Channel): Flow | undefined {
  const { ts, checker } = cx;
  const name = (keyOf(cx, node) as TS.Identifier | undefined)?.text;
  if (name === undefined || !accessorNames(cx, cx.program).has(name)) return undefined;
  const declarations = ts.isBindingElement(node)
    ? (checker.getTypeAtLocation(node.parent).getProperty(name)?.declarations ?? [])
    : declarationsOf(cx, node);
  const writes = isAssignment(ts, node.parent) && node.parent.left === node;
  const reads = !writes || node.parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  const run = declarations.filter((place) => (reads && ts.isGetAccessor(place)) || (writes && ts.isSetAccessor(place)));
  return run.length === 0
    ? undefined
    : union(run.map((place) => declarationFlow(cx, place, channel, { at: node, args: [] })));
}
