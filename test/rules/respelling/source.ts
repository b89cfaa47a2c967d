// What the respellings ask of an example's code.
import { closest, contains, isFunction } from "../../../rules/analysis/model/syntax/nodes.ts";
import { createSourceCode } from "../../../rules/analysis/model/trees/source-code.ts";
import { treeOf } from "../../../rules/analysis/model/trees/tree.ts";

export function nameOf({ code, language }, stem) {
  return `${stem}.${language === "ts" && /<[A-Za-z][^]*(\/>|<\/)/.test(code) ? "tsx" : language}`;
}

export function sourceOf(example) {
  const { code } = example;
  const tree = treeOf(nameOf(example, "case"), code);
  if (!tree) return undefined;
  const sourceCode = createSourceCode(tree);
  const references = sourceCode.scopeManager.referencesIn(tree.program);
  const inside = (outer) => tree.nodes.filter((node) => contains(outer, node));
  return {
    nodes: tree.nodes,
    references,
    hasComments: tree.comments.length > 0,
    text: (node) => code.slice(...node.range),
    inside,
    /** The nodes that run as part of `outer`, and not of a function in it. */
    directlyIn: (outer) => inside(outer).filter((node) => !isInFunctionWithin(node, outer)),
    variableDeclaredBy: (node) => sourceCode.getDeclaredVariables(node)[0],
    variableNamedBy: (node) => references.find(({ identifier }) => identifier === node)?.resolved,
    parametersOf: ({ params }) => (params.length > 0 ? code.slice(params[0].range[0], params.at(-1).range[1]) : ""),
    blockOf: ({ body }) =>
      body.type === "BlockStatement" ? code.slice(...body.range) : `{ return ${code.slice(...body.range)}; }`,
  };
}

function isInFunctionWithin(node, outer) {
  const fn = closest(node, isFunction);
  return fn !== undefined && contains(outer, fn);
}

export const is = (node, types) => new RegExp(`^(${types})$`).test(node?.type ?? "");
export const methodOf = (node) => (is(node, "CallExpression") ? (node.callee.property?.name ?? "") : "");
export const isInList = (statement) => is(statement.parent, "BlockStatement|Program");
export const usesOf = (variable) => variable.references.filter(({ init }) => !init).map(({ identifier }) => identifier);

/** The statement that a node runs as part of, if another can be put before it. */
export function statementOf(node) {
  const found = closest(node, (outer) => isFunction(outer) || is(outer, "\\w+Statement|\\w+Declaration|ClassBody"));
  return is(found, "(Expression|Return|Throw)Statement|VariableDeclaration") && isInList(found) ? found : undefined;
}

export const replace = ({ range }, text) => [...range, text];
export const before = ({ range: [start] }, text) => [start, start, text];

export function edited(code, edits) {
  const lastFirst = edits.toSorted((a, b) => b[0] - a[0] || b[1] - a[1]);
  return lastFirst.reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), code);
}
