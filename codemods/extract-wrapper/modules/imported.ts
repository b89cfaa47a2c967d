import * as t from "@babel/types";
import { keyName, requiredModule } from "../../common/syntax/nodes.ts";
import { isReassigned, type Binding } from "../../common/syntax/scope.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { moduleIdOf } from "./graph.ts";

/** One name that a module takes from another. */
export interface ImportEntry {
  readonly local: string;
  /** The export's name, or `*` for the whole module. */
  readonly exported: string;
  readonly specifier: string;
  readonly isType?: boolean;
}

export interface Imported extends ImportEntry {
  readonly binding: Binding;
  readonly statement: t.Statement;
  /** The same for every specifier of the module. */
  readonly moduleId: string;
}

type Origin = Omit<ImportEntry, "local">;

function importOrigin(
  { specifiers, source, importKind, attributes }: t.ImportDeclaration,
  id: t.Node,
): Origin | undefined {
  const entry = specifiers.find(({ local }) => local === id);
  const whole = t.isImportDefaultSpecifier(entry) ? "default" : "*";
  const exported = t.isImportSpecifier(entry) ? keyName(entry.imported, false) : whole;
  const isType = importKind === "type" || t.isImportSpecifier(entry, { importKind: "type" });
  return exported === undefined || attributes?.length ? undefined : { exported, specifier: source.value, isType };
}

function requireOrigin({ id: pattern, init }: t.VariableDeclarator, id: t.Node): Origin | undefined {
  const specifier = requiredModule(t.isMemberExpression(init) ? init.object : init)?.value;
  let exported: string | undefined;
  if (t.isMemberExpression(init)) exported = pattern === id ? keyName(init.property, init.computed) : undefined;
  else if (!t.isObjectPattern(pattern)) exported = pattern === id ? "*" : undefined;
  else {
    const entry = pattern.properties.find((item): item is t.ObjectProperty => "value" in item && item.value === id);
    exported = entry && keyName(entry.key, entry.computed);
  }
  return specifier === undefined || exported === undefined ? undefined : { exported, specifier };
}

/** Where a top-level name comes from, if another file could take it from there too. */
export const importedBy = remembered((binding: Binding, tree: Tree): Imported | undefined => {
  const { declaration, id } = binding;
  const statement = t.isVariableDeclarator(declaration) ? tree.parentOf(declaration) : declaration;
  if (!t.isStatement(statement) || tree.parentOf(statement) !== tree.program) return undefined;
  const origin = t.isImportDeclaration(declaration)
    ? importOrigin(declaration, id)
    : t.isVariableDeclarator(declaration) && requireOrigin(declaration, id);
  if (!origin || !/^(\*|[\w$]+)$/.test(origin.exported) || isReassigned(binding, tree)) return undefined;
  return { ...origin, local: id.name, binding, statement, moduleId: moduleIdOf(tree.path, origin.specifier) };
});

export function meaningOfImport({ moduleId, exported }: Pick<Imported, "moduleId" | "exported">): string {
  return `import ${exported} ${moduleId}`;
}
