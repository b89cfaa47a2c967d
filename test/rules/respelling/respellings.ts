// Each respelling is given a node, and gives the edits that say the same in other words, or nothing where it cannot.
import { closest, contains, isFunction } from "../../../rules/analysis/model/syntax/nodes.ts";
import { before, is, isInList, methodOf, replace, statementOf, usesOf } from "./source.ts";

const asyncIf = (isAsync) => (isAsync ? "async " : "");
const endsItsFunction = (node) => isFunction(node.parent.parent) && node.parent.body.at(-1) === node;
const leaves = ({ body }) => is(body.at(-1), "(Return|Throw)Statement");

/** Whether a function means the same as an arrow and as a `function`. */
function isPlain(fn, { inside }) {
  const isBound = (node) => is(node, "ThisExpression|Super|MetaProperty") || node.name === "arguments";
  return isFunction(fn) && !fn.generator && !fn.returnType && !fn.typeParameters && !inside(fn).some(isBound);
}

/** One call with nothing else in it that could throw, which a `try` would see and a `.catch()` would not. */
function isOneCall(node, { directlyIn }) {
  return (
    is(node, "CallExpression") && directlyIn(node).filter((one) => is(one, "(Call|New|Await)Expression")).length === 1
  );
}

function tryAsCatch(node, source) {
  if (!is(node, "TryStatement") || node.finalizer || node.block.body.length !== 1) return;
  const [step] = node.block.body;
  const { param, body } = node.handler;
  const wait = step.expression ?? step.argument;
  if (!is(step, "(Expression|Return)Statement") || !is(wait, "AwaitExpression") || !isOneCall(wait.argument, source))
    return;
  const has = (types) => source.directlyIn(body).some((one) => is(one, types));
  const returns = is(step, "ReturnStatement");
  if (has("(Break|Continue)Statement|YieldExpression")) return;
  if (returns ? !leaves(body) && !endsItsFunction(node) : has("ReturnStatement")) return;
  const handler = `${asyncIf(has("AwaitExpression"))}(${param ? source.text(param) : ""}) => ${source.text(body)}`;
  return [replace(node, `${returns ? "return " : ""}${source.text(wait)}.catch(${handler});`)];
}

function catchAsTry(node, source) {
  const wait = is(node, "(Expression|Return)Statement") && (node.expression ?? node.argument);
  const chain = is(wait, "AwaitExpression") && wait.argument;
  const [handler] = methodOf(chain) === "catch" ? chain.arguments : [];
  if (!isPlain(handler, source) || !isOneCall(chain.callee.object, source)) return;
  const returns = is(node, "ReturnStatement");
  const block = source.blockOf(handler);
  if (returns ? !endsItsFunction(node) : /\breturn\b/.test(block)) return;
  const binding = handler.params.length > 0 ? `(${source.parametersOf(handler)}) ` : "";
  return [
    replace(
      node,
      `try { ${returns ? "return " : ""}await ${source.text(chain.callee.object)}; } catch ${binding}${block}`,
    ),
  ];
}

/** The uses of a declared function, unless one needs it to be hoisted or to be a constructor. */
function usesOfDeclared(node, source) {
  if (!is(node, "FunctionDeclaration") || !node.id || !isPlain(node, source) || /^[A-Z]/.test(node.id.name)) return;
  const uses = usesOf(source.variableDeclaredBy(node));
  return uses.every(({ range }) => range[0] > node.range[0]) ? uses : undefined;
}

function declarationAsArrow(node, source) {
  if (!usesOfDeclared(node, source) || is(node.parent, "ExportDefaultDeclaration")) return;
  return [
    replace(
      node,
      `const ${node.id.name} = ${asyncIf(node.async)}(${source.parametersOf(node)}) => ${source.blockOf(node)};`,
    ),
  ];
}

function declarationAsMethod(node, source) {
  const uses = usesOfDeclared(node, source);
  if (!uses || !isInList(node) || !uses.every((use) => use.parent.callee === use && !contains(node, use))) return;
  const method = `${asyncIf(node.async)}${node.id.name}(${source.parametersOf(node)}) ${source.blockOf(node)}`;
  return [replace(node, `const unit = { ${method} };`), ...uses.map((use) => before(use, "unit."))];
}

function arrowAsFunction(node, source) {
  if (!is(node, "ArrowFunctionExpression") || !isPlain(node, source)) return;
  const written = (name) =>
    `${asyncIf(node.async)}function ${name}(${source.parametersOf(node)}) ${source.blockOf(node)}`;
  const { id, parent: declaration } = node.parent;
  const isDeclared = declaration?.kind === "const" && declaration.declarations.length === 1 && !id.typeAnnotation;
  return [isDeclared ? replace(declaration, written(id.name)) : replace(node, `(${written("")})`)];
}

function importAsRequire(node, { text }) {
  if (!is(node, "ImportDeclaration") || [node, ...node.specifiers].some((one) => one.importKind === "type")) return;
  const required = `require(${text(node.source)});`;
  const named = node.specifiers.filter((one) => is(one, "ImportSpecifier"));
  const wholes = node.specifiers.filter((one) => !named.includes(one)).map(({ local }) => local.name);
  const targets = [
    ...wholes,
    ...(named.length > 0 ? [`{ ${named.map(text).join(", ").replaceAll(" as ", ": ")} }`] : []),
  ];
  return [replace(node, targets.map((target) => `const ${target} = ${required}`).join(" ") || required)];
}

function requireAsImport(node, { text }) {
  const [{ id, init } = {}, more] =
    is(node, "VariableDeclaration") && is(node.parent, "Program") ? node.declarations : [];
  if (more || init?.callee?.name !== "require" || !is(init.arguments[0], "Literal")) return;
  if (id.properties?.some(({ value }) => !is(value, "Identifier"))) return;
  return [replace(node, `import ${text(id).replaceAll(":", " as")} from ${text(init.arguments[0])};`)];
}

function isHandler(fn) {
  const call = fn.parent;
  if (!isFunction(fn) || !is(call, "CallExpression") || call.arguments.at(-1) !== fn) return false;
  const method = methodOf(call);
  if (method === "then") return call.arguments.length === 2;
  return method === "catch" || call.arguments[0].value === "error" || /^err(or)?$/.test(fn.params[0]?.name ?? "");
}

function handlerNamed(node, { text }) {
  const statement = isHandler(node) && statementOf(node);
  if (statement) return [before(statement, `const afterwards = ${text(node)}; `), replace(node, "afterwards")];
}

/** Whether nothing in a statement runs before a node, and the node always does. */
function runsFirst(node, statement, { directlyIn }) {
  const isEarlier = (one) =>
    is(one, "(Call|New|Await|Assignment|Update|Yield)Expression") && one.range[1] <= node.range[0];
  const isBranch = (one) => is(one, "(Logical|Conditional|Chain)Expression|AssignmentPattern") && contains(one, node);
  return !directlyIn(statement).some((one) => one !== node && (isEarlier(one) || isBranch(one)));
}

function throughConst(node, source) {
  if (!is(node, "(Call|New|Await|Object|Array)Expression|Literal|TemplateLiteral")) return;
  const { parent } = node;
  const isUsed =
    is(parent, "(Return|Throw)Statement|AwaitExpression") || parent.object === node || parent.arguments?.includes(node);
  const statement = isUsed && statementOf(node);
  if (!statement || !runsFirst(node, statement, source)) return;
  // The name of a module or an event is written in place, and bundlers need the first to be.
  if (is(node, "Literal|TemplateLiteral") && is(parent, "CallExpression")) return;
  return [before(statement, `const made = ${source.text(node)}; `), replace(node, "made")];
}

function castAdded(node, source) {
  const { parent } = node;
  const isRead = source.references.some((use) => use.identifier === node && !use.isWrite());
  if (!isRead && !is(node, "(Call|New|Await|Object|Array|ArrowFunction)Expression")) return;
  if (is(parent, "ExpressionStatement|ExportSpecifier|TS\\w+|JSX\\w+") || parent.shorthand) return;
  if (closest(node, (outer) => is(outer, "ChainExpression")) || node.name === "require") return;
  const inner = is(node, "Identifier") ? source.text(node) : `(${source.text(node)})`;
  const isWhole = parent.arguments?.includes(node);
  return [replace(node, isWhole ? `${inner} as any` : `(${inner} as any)`)];
}

function optionalAdded(node, source) {
  if (!is(node, "MemberExpression") || node.optional || node.computed || node.parent.callee !== node) return;
  if (!is(node.parent, "CallExpression") || is(node.object, "Super|ThisExpression")) return;
  let chain = node;
  while (chain.parent.object === chain || chain.parent.callee === chain) chain = chain.parent;
  if (chain.parent.left === chain || is(chain, "NewExpression")) return;
  const dot = node.range[0] + source.text(node).lastIndexOf(".");
  return [[dot, dot, "?"]];
}

function logAdded(node) {
  if (!is(node, "\\w+Statement|VariableDeclaration") || !isInList(node) || node.directive) return;
  return [before(node, 'console.debug("here"); ')];
}

function calleeMoved(node, source) {
  const uses = is(node.parent, "Program") && usesOfDeclared(node, source);
  if (!uses?.length || !uses.every((use) => use.parent.callee === use)) return;
  const outer = source.references.filter(({ identifier, resolved }) => {
    const declared = resolved?.defs[0]?.node;
    return contains(node, identifier) && declared && !contains(node, declared);
  });
  const imports = new Set(outer.map(({ resolved }) => resolved.defs[0].parent));
  if (![...imports].every((one) => is(one, "ImportDeclaration"))) return;
  const other = [...[...imports].map(source.text), `export ${source.text(node)}`].join("\n");
  return Object.assign([replace(node, `import { ${node.id.name} } from "./other.js";`)], { other });
}

/** `movesCode` is for those that would part a comment from the code that it explains. */
export const RESPELLINGS = {
  "`try` as `.catch()`": { respell: tryAsCatch, movesCode: true },
  "`.catch()` as `try`": { respell: catchAsTry, movesCode: true },
  "a declaration as an arrow": { respell: declarationAsArrow },
  "a declaration as a method": { respell: declarationAsMethod, movesCode: true },
  "an arrow as a `function`": { respell: arrowAsFunction, movesCode: true },
  "`import` as `require`": { respell: importAsRequire },
  "`require` as `import`": { respell: requireAsImport },
  "a handler named": { respell: handlerNamed, movesCode: true },
  "a value through a `const`": { respell: throughConst, movesCode: true },
  "a cast added": { respell: castAdded, language: "ts" },
  "`?.` added": { respell: optionalAdded },
  "a log line added": { respell: logAdded, movesCode: true },
  "the callee in another file": { respell: calleeMoved, movesCode: true },
};
