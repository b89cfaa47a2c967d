import * as t from "@babel/types";
import { PLUGIN_RUNTIME, runtimeSpecifierFor, STANDALONE_RUNTIME } from "../project.ts";
import { isImportLike, keyName, requiredModule } from "../syntax/nodes.ts";
import { isTypeScript } from "../syntax/parse.ts";
import { endOf, startOf } from "../syntax/ranges.ts";
import { bindingOf } from "../syntax/scope.ts";
import { remembered, type Tree } from "../syntax/tree.ts";
import { insertImport } from "./header.ts";
import { moduleKindOf } from "./module-kind.ts";
import { replace, type Rewrite } from "./rewrite.ts";
import { styleOf } from "./style.ts";

/** A top-level statement that loads the runtime. */
interface Existing {
  readonly statement: t.Statement;
  readonly specifier: string;
  /** Every name that it declares, a namespace included. */
  readonly locals: readonly t.Identifier[];
  /** The entries between its braces that give a value. */
  readonly entries: readonly { node: t.Node; exported: string | undefined; local: t.Identifier }[];
}

function asImport(statement: t.Statement): Existing[] {
  if (t.isImportDeclaration(statement) && (statement.importKind ?? "value") === "value") {
    const entries = statement.specifiers
      .filter((node) => t.isImportSpecifier(node))
      .filter((node) => (node.importKind ?? "value") === "value")
      .map((node) => ({ node, exported: keyName(node.imported, false), local: node.local }));
    const locals = statement.specifiers.map(({ local }) => local);
    return [{ statement, specifier: statement.source.value, locals, entries }];
  }
  if (t.isTSImportEqualsDeclaration(statement) && t.isTSExternalModuleReference(statement.moduleReference)) {
    return [{ statement, specifier: statement.moduleReference.expression.value, locals: [statement.id], entries: [] }];
  }
  return (t.isVariableDeclaration(statement, { kind: "const" }) ? statement.declarations : []).flatMap(
    ({ id, init }) => {
      const specifier = requiredModule(init)?.value;
      const entries = (t.isObjectPattern(id) ? id.properties : []).flatMap((node) =>
        t.isObjectProperty(node) && t.isIdentifier(node.value)
          ? { node, exported: keyName(node.key, node.computed), local: node.value }
          : [],
      );
      return specifier ? { statement, specifier, locals: Object.values(t.getBindingIdentifiers(id)), entries } : [];
    },
  );
}

const runtimeOf = remembered((tree: Tree, chosen: string | undefined) => {
  const wanted = runtimeSpecifierFor(tree.path, chosen);
  const known = [wanted, PLUGIN_RUNTIME, STANDALONE_RUNTIME];
  const existing = tree.program.body.flatMap(asImport).filter(({ specifier }) => known.includes(specifier));
  return { wanted, existing };
});

/** Whether `node` is a name that the file imports from the runtime. */
export function isFromRuntime(tree: Tree, node: t.Node, chosen: string | undefined): boolean {
  const id = bindingOf(tree, t.isMemberExpression(node) ? node.object : node)?.id;
  return id !== undefined && runtimeOf(tree, chosen).existing.some(({ locals }) => locals.includes(id));
}

function freeName(tree: Tree, name: string): string {
  let candidate = name;
  for (let suffix = 2; tree.named(candidate).length > 0; suffix++) candidate = `${name}${suffix}`;
  return candidate;
}

function isShadowed(tree: Tree, local: t.Identifier): boolean {
  return tree.named(local.name).some((use) => bindingOf(tree, use)?.id !== local);
}

export interface RuntimeImport {
  readonly specifier: string;
  readonly rewrites: readonly Rewrite[];
  readonly localName: (exported: string) => string;
}

/** Brings `names` into scope, adding to the file's import of the runtime where it has one. */
export function importRuntime(tree: Tree, names: ReadonlySet<string>, chosen: string | undefined): RuntimeImport {
  const { wanted, existing } = runtimeOf(tree, chosen);
  const { quote, semicolon, bracePadding, newline } = styleOf(tree);
  const kind = moduleKindOf(tree);
  // A `require` further down would not have run yet when the code above it does.
  const firstCode = tree.program.body.find((statement) => !isImportLike(statement));
  const reused = existing.find(
    ({ statement, specifier, entries }) =>
      entries.length > 0 &&
      (chosen === undefined || specifier === wanted) &&
      (t.isImportDeclaration(statement) || !firstCode || startOf(statement) < startOf(firstCode)),
  );
  const specifier = reused?.specifier ?? wanted;
  const source = quote + specifier.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;

  if (kind === "import-equals" && !reused) {
    const namespace = freeName(tree, "runtime");
    const rewrites =
      names.size > 0 ? [insertImport(tree, `import ${namespace} = require(${source})${semicolon}`, specifier)] : [];
    return { specifier, rewrites, localName: (name) => `${namespace}.${name}` };
  }

  const locals = new Map<string, string>();
  const added: string[] = [];
  const renames = (reused ? t.isImportDeclaration(reused.statement) : kind === "import") ? " as " : ": ";
  for (const name of [...names].sort()) {
    const present = reused?.entries.find(({ exported, local }) => exported === name && !isShadowed(tree, local));
    const local = present?.local.name ?? freeName(tree, name);
    locals.set(name, local);
    if (!present) added.push(local === name ? name : name + renames + local);
  }
  const localName = (name: string): string => locals.get(name) ?? name;
  if (added.length === 0) return { specifier, rewrites: [], localName };

  const last = reused?.entries.at(-1)?.node;
  if (last) {
    const onOwnLine = last.loc?.start.line !== reused?.statement.loc?.start.line;
    const separator = onOwnLine ? `,${newline}${tree.indentOf(last)}` : ", ";
    const parts = added.map((entry) => separator + entry);
    return { specifier, rewrites: [replace({ start: endOf(last), end: endOf(last) }, parts)], localName };
  }
  const braces = `{${bracePadding}${added.join(", ")}${bracePadding}}`;
  const type = isTypeScript(tree.path) ? `: typeof import(${source})` : "";
  const line = kind === "import" ? `import ${braces} from ${source}` : `const ${braces}${type} = require(${source})`;
  return { specifier, rewrites: [insertImport(tree, line + semicolon, specifier)], localName };
}
