// Names for functions that are declared outside the project.
import type * as TS from "typescript";
import { cachedFor, type Compilation } from "./compilation.ts";
import { declarationsOf, localSymbolOf } from "./declarations.ts";
import { ownName, unwrapped } from "./compiler-nodes.ts";

export interface External {
  /** `fetch`, `JSON.parse` or, for a constructor, `URL`. */
  readonly name: string;
  /** The module or package, without `node:`. A global has none. */
  readonly from?: string;
  /** It belongs to the language, the browser or Node. */
  readonly platform: boolean;
}

const PLATFORM_TYPES = /\/(?:@types\/(?:node|web)|undici-types|@typescript\/lib-[^/]+)\/|\/typescript\/lib\/lib\./;
const PACKAGE = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)\//;
const GLOBAL_OBJECTS = /^(?:Window|WindowOrWorkerGlobalScope|AnimationFrameProvider)$/;

export const isPlatformFile = cachedFor(
  ({ program }, file: TS.SourceFile) => program.isSourceFileDefaultLibrary(file) || PLATFORM_TYPES.test(file.fileName),
);

export function withoutNodePrefix(specifier: string): string {
  return specifier.replace(/^node:/, "");
}

export const externalOf = cachedFor((cx, declaration: TS.Node): External | undefined => {
  const { ts } = cx;
  const file = declaration.getSourceFile();
  if (!file.isDeclarationFile || ts.isSourceFile(declaration)) return undefined;
  const platform = isPlatformFile(cx, file);
  const container = ts.isTypeLiteralNode(declaration.parent) ? declaration.parent.parent : declaration.parent;
  // `Promise.all` is declared in PromiseConstructor, and `map` in ReadonlyArray as well as Array.
  const written = ownName(container);
  const owner = platform ? written?.replace(/(?<=.)Constructor$|^Readonly/, "").replace(GLOBAL_OBJECTS, "") : written;
  const name = [owner, ownName(declaration)].filter(Boolean).join(".");
  const isModule = (node: TS.Node): node is TS.ModuleDeclaration =>
    ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global");
  const ambient = ts.findAncestor(declaration, isModule)?.name.text;
  if (ambient) return { name, platform, from: ambient === "global" ? undefined : withoutNodePrefix(ambient) };
  return { name, platform, from: platform ? undefined : PACKAGE.exec(file.fileName)?.[1]?.replace(/^(.+)__/, "@$1/") };
});

interface Imported {
  readonly from: string;
  /** Absent for the module as a whole. */
  readonly name?: string;
}

function requiredModule({ ts }: Compilation, value: TS.Expression | undefined): string | undefined {
  const call = value && ts.isAwaitExpression(value) ? value.expression : value;
  if (!call || !ts.isCallExpression(call) || !/^(require|import)$/.test(call.expression.getText())) return undefined;
  const [specifier] = call.arguments;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

function importedAs(cx: Compilation, node: TS.Node): Imported | undefined {
  const { ts } = cx;
  const text = (specifier: TS.Node | undefined): string | undefined =>
    (specifier as TS.StringLiteral | undefined)?.text;
  const of = (from: string | undefined, name?: string): Imported | undefined => (from ? { from, name } : undefined);
  if (ts.isImportSpecifier(node))
    return of(text(node.parent.parent.parent.moduleSpecifier), text(node.propertyName ?? node.name));
  if (ts.isExportSpecifier(node))
    return of(text(node.parent.parent.moduleSpecifier), text(node.propertyName ?? node.name));
  if (ts.isNamespaceImport(node)) return of(text(node.parent.parent.moduleSpecifier));
  if (ts.isImportClause(node)) return of(text(node.parent.moduleSpecifier));
  if (ts.isVariableDeclaration(node)) return of(requiredModule(cx, node.initializer));
  if (ts.isBindingElement(node))
    return of(requiredModule(cx, node.parent.parent.initializer), text(node.propertyName ?? node.name));
  return ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)
    ? of(text(node.moduleReference.expression))
    : undefined;
}

const importsOfSymbol = cachedFor((cx, start: TS.Symbol): Imported[] => {
  const steps: Imported[] = [];
  const seen = new Set<TS.Symbol>();
  for (let symbol: TS.Symbol | undefined = start; symbol?.declarations?.[0] && !seen.has(symbol);) {
    seen.add(symbol);
    const step = importedAs(cx, symbol.declarations[0]);
    if (step) steps.push(step);
    symbol = symbol.flags & cx.ts.SymbolFlags.Alias ? cx.checker.getImmediateAliasedSymbol(symbol) : undefined;
  }
  return steps;
});

/** Each import and re-export that a name comes through, as written. This needs no types for the module. */
function importsOf(cx: Compilation, expression: TS.Expression): Imported[] {
  const { ts } = cx;
  const node = unwrapped(ts, expression);
  const stepsOf = (name: TS.Node): Imported[] => {
    const symbol = localSymbolOf(cx, name);
    return symbol ? importsOfSymbol(cx, symbol) : [];
  };
  if (ts.isIdentifier(node)) return stepsOf(node);
  const owners =
    ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.expression) ? stepsOf(node.expression) : [];
  if (owners.length === 0) return [];
  const members = owners.map(({ from, name }) => ({ from, name: [name, ownName(node)].filter(Boolean).join(".") }));
  return [...members, ...stepsOf(node)];
}

const RUNTIME_FILES = /\/(?:exception-hygiene-runtime|eslint-plugin-exception-hygiene\/dist\/runtime)\//;

/** The name of the runtime's export that an expression refers to. */
export const runtimeExportOf = cachedFor((cx, expression: TS.Expression): string | undefined => {
  const imported = importsOf(cx, expression).find(({ from }) => cx.options.runtimeSpecifiers.includes(from));
  if (imported || !cx.ts.isIdentifier(expression)) return imported?.name;
  // `export *` leaves no step of its own.
  const [declaration] = declarationsOf(cx, expression);
  return declaration && RUNTIME_FILES.test(declaration.getSourceFile().fileName) ? ownName(declaration) : undefined;
});

/** The names under which a callee may be listed: by its declaration, and by how it is imported. */
export const externalsOf = cachedFor((cx, callee: TS.Expression): External[] => {
  const declarations = declarationsOf(cx, callee);
  const declared = declarations.map((declaration) => externalOf(cx, declaration)).find((external) => !!external);
  const imported = importsOf(cx, callee).map(({ from, name = "default" }) => ({
    name,
    from: withoutNodePrefix(from),
    platform: /^node:|^fs(\/|$)/.test(from),
  }));
  // Without Node's or the browser's types, their globals have no declaration.
  const root = cx.ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const isUntyped = declarations.length === 0 && cx.ts.isIdentifier(root) && !localSymbolOf(cx, root)?.declarations;
  if (isUntyped) return [{ name: callee.getText(), platform: true }];
  return declared ? [declared, ...imported] : imported;
});
