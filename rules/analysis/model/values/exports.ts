// What a module gives to those who import it, in ES modules and CommonJS.
import type { File } from "../handlers/file.ts";
import { memoizeForRun, readImported } from "../project/disk.ts";
import { importedModule } from "../project/modules.ts";
import { memoize, memoizeWeakly } from "../syntax/memoize.ts";
import { dottedName, keyName, type Node } from "../syntax/nodes.ts";
import { firstValue, type Lookup, type Value } from "./value.ts";

/** A node of the module itself, or a name of another. `*` is the whole of that. */
type Export = { readonly node: Node } | { readonly from: string; readonly name: string };

/** What `export =` assigns. */
const WHOLE = "=";

const exportsOf = memoizeWeakly((program: File["sourceCode"]["ast"]) => {
  const named = new Map<string | undefined, Export>();
  const starred: string[] = [];
  for (const statement of program.body) {
    if (statement.type === "ExportDefaultDeclaration") named.set("default", { node: statement.declaration });
    else if (statement.type === "TSExportAssignment") named.set(WHOLE, { node: statement.expression });
    else if (statement.type === "ExportAllDeclaration") {
      if (statement.exported)
        named.set(keyName(statement.exported, false), { from: statement.source.value, name: "*" });
      else starred.push(statement.source.value);
    } else if (statement.type === "ExportNamedDeclaration") {
      const { declaration, specifiers, source } = statement;
      for (const { exported, local } of specifiers) {
        const name = keyName(local, false) ?? "";
        named.set(keyName(exported, false), source ? { from: source.value, name } : { node: local });
      }
      for (const item of declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration]) {
        if (!item || !("id" in item) || !item.id) continue;
        const ids = item.id.type === "ObjectPattern" ? item.id.properties.map(({ value }) => value) : [item.id];
        for (const id of ids) {
          // A type may share its name with a value, which says more.
          if (id?.type !== "Identifier" || (named.has(id.name) && item.type.startsWith("TS"))) continue;
          named.set(id.name, { node: item.type === "VariableDeclarator" ? id : item });
        }
      }
    }
  }
  return { named, starred };
});

const exportsIn = ({ sourceCode }: File): ReturnType<typeof exportsOf> => exportsOf(sourceCode.ast);

/** What `require` gives for a file: what it assigns to `module.exports`, or else the module. */
export function wholeOf(file: File, lookup: Lookup): Value | undefined {
  const declared = exportsIn(file).named.get(WHOLE);
  const assigned =
    declared && "node" in declared
      ? declared.node
      : file.assignments.get("exports")?.findLast(({ left }) => dottedName(left) === "module.exports")?.right;
  return assigned ? lookup.valueOf(assigned, file) : { kind: "module", node: file.sourceCode.ast, file };
}

/** What a file imports under a name. `*` is the whole module. */
export function importedValue(specifier: string, name: string, from: File, lookup: Lookup): Value | undefined {
  const module = importedModule(specifier, from);
  if (module === "unreadable") return undefined;
  const whole: Value | undefined =
    module === "package"
      ? { kind: "library", module: specifier.replace(/^node:/, ""), name: "" }
      : wholeOf(module, lookup);
  if (name === "*" || (name === "default" && whole?.kind !== "module")) return whole;
  // The default export of CommonJS is the module itself.
  const isCommonJs = whole?.kind === "module" && exportsIn(whole.file).named.size === 0;
  return lookup.propertyOf(whole, name) ?? (name === "default" && isCommonJs ? whole : undefined);
}

/** Whether a file's text allows that it exports a name. An index asks each of its files, for each of its importers. */
const mayExport = memoizeForRun((filename) => {
  const text = readImported(filename) ?? "";
  const passesAllOn = /export\s*\*/.test(text);
  return memoize((name: string) => passesAllOn || text.includes(name));
});

/** What an ES module exports under a name. */
export function exportedValue(file: File, name: string, lookup: Lookup): Value | undefined {
  const { named, starred } = exportsIn(file);
  const found = named.get(name);
  if (found)
    return "node" in found ? lookup.valueOf(found.node, file) : importedValue(found.from, found.name, file, lookup);
  if (name === "default") return undefined;
  const packages: string[] = [];
  const own = firstValue(starred, (specifier) => {
    const module = importedModule(specifier, file, (filename) => mayExport(filename)(name));
    if (module === "package") packages.push(specifier);
    return typeof module === "string" ? undefined : lookup.propertyOf(wholeOf(module, lookup), name);
  });
  // A package would seem to export any name, so it is believed only where it is the one source.
  return own ?? (starred.length === 1 && packages[0] ? importedValue(packages[0], name, file, lookup) : undefined);
}
