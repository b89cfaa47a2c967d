import { CHAINING_METHODS, type Api } from "../../knowledge/facts/platform/emitters.ts";
import { GLOBAL } from "../../knowledge/facts/platform/statuses.ts";
import type { File } from "../handlers/file.ts";
import type { Leads } from "../handlers/which-rules-apply.ts";
import type { Import } from "../syntax/imports.ts";
import { callsNamed } from "../syntax/landmarks.ts";
import { closest, lastName, stringValue, type Call, type Node } from "../syntax/nodes.ts";
import { typeOf } from "../types/type-of-node.ts";
import { valueOf } from "../values/value-of.ts";

const PACKAGE_FOLDER = /.*\/node_modules\/(?:@types\/)?((?:@[^/]+\/)?[^/]+)\//;

/** The function or class that a callee is by its type, however it came here: re-exported, injected or destructured. */
function declarationOf(callee: Node, { sourceCode }: File): Import | undefined {
  const typed = typeOf(callee, sourceCode);
  const symbol = typed?.members[0]?.getSymbol();
  const declaration = symbol?.valueDeclaration;
  if (!typed || !symbol || !declaration?.getSourceFile().isDeclarationFile) return undefined;
  const { ts } = typed;
  if (!ts.isFunctionDeclaration(declaration) && !ts.isClassDeclaration(declaration)) return undefined;
  const { name } = symbol;
  const file = declaration.getSourceFile();
  const ambient = ts.findAncestor(declaration, ts.isModuleDeclaration)?.name;
  if (ambient && ts.isStringLiteral(ambient)) return { module: ambient.text.replace(/^node:/, ""), name };
  if (ambient ? ambient.text === "global" : !ts.isExternalModule(file)) return { module: GLOBAL, name };
  const module = PACKAGE_FOLDER.exec(file.fileName)?.[1];
  return module ? { module, name } : undefined;
}

/** The names of its own that a file gives to what it imports from some modules. */
function localNames(file: File, specifiers: ReadonlySet<string | undefined>): string[] {
  const names: string[] = [];
  for (const node of file.sourceCode.ast.body) {
    if (node.type === "TSImportEqualsDeclaration") names.push(node.id.name);
    if (node.type !== "ImportDeclaration" || !specifiers.has(node.source.value)) continue;
    for (const item of node.specifiers)
      if (item.type !== "ImportSpecifier" || lastName(item.imported) !== item.local.name) names.push(item.local.name);
  }
  for (const call of callsNamed(file, ["require"])) {
    if (!specifiers.has(stringValue(call.arguments[0]))) continue;
    const holder = closest(call, ({ type }) => type !== "MemberExpression" && type !== "TSAsExpression");
    if (holder?.type !== "VariableDeclarator") continue;
    if (holder.id.type !== "ObjectPattern") names.push(lastName(holder.id));
    else
      for (const item of holder.id.properties)
        if (item.type === "Property" && !item.shorthand) names.push(lastName(item.value));
  }
  return names.filter(Boolean);
}

export function leadsTo(table: readonly Api[]): Leads {
  return {
    calls: table.flatMap(({ modules, names }) => (modules.includes(GLOBAL) ? names : [])),
    modules: table.flatMap(({ modules }) => modules),
  };
}

/** `createClient().duplicate`, for `createClient().on().duplicate`. */
function withoutChainedCalls({ module, name }: Import): Import {
  return {
    module,
    name: name.replace(/(?<=\(\))\.(\w+)\(\)/g, (link, method: string) => (CHAINING_METHODS.has(method) ? "" : link)),
  };
}

/** The entry of a table that a call runs, however the function came here. */
export function apiCalledBy<Entry extends Api>(call: Call, table: readonly Entry[], file: File): Entry | undefined {
  const entryFor = (source: Import | undefined): Entry | undefined =>
    source && table.find(({ modules, names }) => modules.includes(source.module) && names.includes(source.name));
  const callee = valueOf(call.callee, file);
  return (
    entryFor(callee?.kind === "library" ? withoutChainedCalls(callee) : undefined) ??
    entryFor(declarationOf(call.callee, file))
  );
}

/** Makes a search for the calls of some APIs, which costs next to nothing in a file that imports none of them. */
export function apiFinder<Entry extends Api>(table: readonly Entry[]): (file: File) => Map<Call, Entry> {
  const namesBySpecifier = new Map<string | undefined, string[]>();
  for (const entry of table) {
    const lastNames = entry.names.flatMap((name) => name.split(".").slice(-1)).filter(Boolean);
    for (const module of entry.modules) {
      const names = [...(namesBySpecifier.get(module) ?? []), ...lastNames];
      namesBySpecifier.set(module, names).set(`node:${module}`, names);
    }
  }
  const everyName = [...new Set([...namesBySpecifier.values()].flat())];
  const globalNames = namesBySpecifier.get(GLOBAL) ?? [];

  return (file) => {
    const found = new Map<Call, Entry>();
    const specifiers = new Set<string | undefined>();
    for (const specifier of file.modules) if (namesBySpecifier.has(specifier)) specifiers.add(specifier);
    const isTyped = !!file.sourceCode.parserServices?.program;
    if (!isTyped && specifiers.size === 0 && !globalNames.some((name) => file.calls.has(name))) return found;
    const names = new Set(isTyped ? everyName : globalNames);
    for (const specifier of specifiers) for (const name of namesBySpecifier.get(specifier) ?? []) names.add(name);
    if (specifiers.size > 0) for (const name of localNames(file, specifiers)) names.add(name);

    const calls: Call[] = callsNamed(file, names);
    if (specifiers.size > 0 || isTyped)
      for (const node of file.constructions) if (names.has(lastName(node.callee))) calls.push(node);
    for (const call of calls) {
      const entry = apiCalledBy(call, table, file);
      if (entry) found.set(call, entry);
    }
    return found;
  };
}
