import { MAX_ALIASES, variableOf } from "./bindings.ts";
import { keyName, lastName, stringValue, unwrapAwait, type Node, type SourceCode } from "./nodes.ts";

export interface Import {
  /** The specifier, without `node:`. */
  readonly module: string;
  /** The dotted path of the export; empty for the module itself and its default export. */
  readonly name: string;
}

function wholeModule(specifier: Node | undefined): Import | undefined {
  const module = stringValue(specifier)?.replace(/^node:/, "");
  return module === undefined ? undefined : { module, name: "" };
}

function exportOf(parent: Import | undefined, name: string | undefined): Import | undefined {
  if (!parent || !name) return undefined;
  if (name === "default") return parent;
  return { module: parent.module, name: parent.name ? `${parent.name}.${name}` : name };
}

/** Where an expression is imported from, by `import`, `import()` or `require`, under any name. */
export function importOf(node: Node, sourceCode: SourceCode, depth = 0): Import | undefined {
  const inner = unwrapAwait(node);
  if (inner.type === "MemberExpression") return exportOf(importOf(inner.object, sourceCode, depth), lastName(inner));
  if (inner.type === "ImportExpression") return wholeModule(inner.source);
  if (inner.type === "CallExpression") {
    return lastName(inner.callee) === "require" ? wholeModule(inner.arguments[0]) : undefined;
  }
  const definition = depth < MAX_ALIASES ? variableOf(inner, sourceCode)?.defs[0] : undefined;
  const declared: Node | undefined = definition?.node;
  switch (declared?.type) {
    case "TSImportEqualsDeclaration":
      return declared.moduleReference.type === "TSExternalModuleReference"
        ? wholeModule(declared.moduleReference.expression)
        : undefined;
    case "ImportSpecifier":
      return exportOf(wholeModule(declared.parent.source ?? undefined), keyName(declared.imported, false));
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return wholeModule(declared.parent.source);
    case "VariableDeclarator": {
      const source = declared.init ? importOf(declared.init, sourceCode, depth + 1) : undefined;
      if (declared.id.type === "Identifier") return source;
      const property = definition?.name.parent;
      if (property?.type !== "Property" || property.parent !== declared.id) return undefined;
      return exportOf(source, keyName(property.key, property.computed));
    }
    default:
      return undefined;
  }
}

/** Gives the test of whether a specifier is one of `modules` or inside one. A `*` stands for any part of a name. */
export function moduleMatcher(modules: readonly string[]): (specifier: string | undefined) => boolean {
  const names = modules.map((module) => module.replaceAll(".", "\\.").replaceAll("*", "[\\w-]*"));
  const pattern = new RegExp(`^(${names.join("|")})(\\.js)?($|/)`);
  return (specifier) => specifier !== undefined && pattern.test(specifier);
}
