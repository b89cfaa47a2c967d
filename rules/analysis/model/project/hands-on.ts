// Whether a module gives its importers something of another one, as an index file does.
import { parseFile } from "./modules.ts";
import { readsOf, variablesIn } from "../syntax/bindings.ts";
import { descendants, isFunction, lastName, stringValue, type Node } from "../syntax/nodes.ts";

/** A function that uses a value is a caller of its own, and a type is no value. */
const isPassable = (node: Node): boolean => !isFunction(node) && node.type !== "TSTypeReference";

/** The names that a declaration gives to what it holds. */
function namesOf(node: Node): Node[] {
  if (node.type === "ImportDeclaration") return node.specifiers.map(({ local }) => local);
  const isDeclaration =
    node.type === "VariableDeclarator" || node.type === "ClassDeclaration" || node.type === "TSImportEqualsDeclaration";
  return isDeclaration && node.id ? [node.id] : [];
}

/** Any assignment counts, since `exports` may go by another name. */
function isExporting(node: Node): boolean {
  if (node.type === "CallExpression") return node.arguments.some((given) => lastName(given) === "exports");
  return node.type.includes("Export") || node.type === "AssignmentExpression";
}

/** Whether what a specifier names can reach the file's exports. A wrong yes only costs a check. */
export function handsOn(filename: string, text: string, specifier: string): boolean {
  const sourceCode = parseFile(filename, text, {}).file?.sourceCode;
  if (!sourceCode) return false;
  const outside = new Set(descendants(sourceCode.ast, sourceCode, isPassable).filter(isPassable));
  const holders = new Set([...outside].filter((node) => stringValue(node) === specifier));
  for (const node of holders) {
    if (!outside.has(node)) continue;
    if (isExporting(node)) return true;
    if (node.parent) holders.add(node.parent);
    const variables = namesOf(node).flatMap((name) => variablesIn(name, sourceCode));
    for (const read of variables.flatMap(readsOf)) holders.add(read);
  }
  return false;
}
