import type { File } from "../../model/handlers/file.ts";
import { functionAround, wrapperAround } from "../../model/handlers/where-a-throw-lands.ts";
import { readsOf, variableOf, type Variable } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import {
  closest,
  consumerOf,
  contains,
  dottedName,
  isCall,
  isFunction,
  lastName,
  receiverOf,
  unwrapAwait,
  type Call,
  type Node,
} from "../../model/syntax/nodes.ts";
import { typeOf } from "../../model/types/type-of-node.ts";
import {
  BEGINS_TRANSACTION,
  COMMITS,
  ENDS_CONNECTION,
  FINDS_EXISTING,
  LENDS,
  LOCKS,
  MAKES_CONNECTION,
  OPENS,
  RELEASED_BY_FUNCTION,
  UNLOCKS,
} from "../../knowledge/words/cleanup-names.ts";

/** What a call lets go of, where its own function has made it. */
export interface Handle {
  /** The expression that names it in that call. */
  readonly name: Node;
  /** The statement that makes it. */
  readonly made: Node;
  /** The statements between that one and the release, last first. */
  readonly steps: readonly Node[];
  /** The expressions that name it. */
  readonly uses: readonly Node[];
}

/** Limits on the search around one release, which keep it linear. */
const MAX_STATEMENTS = 40;
const MAX_USES = 100;

/** The declaration that can dispose of a value, by its type. */
export function disposalOf(node: Node, { sourceCode }: File): "using" | "await using" | undefined {
  const names = typeOf(node, sourceCode)?.members.flatMap((type) => type.getProperties().map(({ name }) => name));
  if (names?.some((name) => name.startsWith("__@asyncDispose@"))) return "await using";
  return names?.some((name) => name.startsWith("__@dispose@")) ? "using" : undefined;
}

/** The statements that have always run before this one, last first. The search goes on past the function `through`. */
export function stepsBefore(statement: Node, file: File, through?: Node): Node[] {
  const steps: Node[] = [];
  for (let node = statement; node.parent; node = node.parent) {
    const { parent } = node;
    if (isFunction(node) && node !== through && wrapperAround(node, file)?.wrapper !== "attempt") break;
    // A `finally` may well release the handle, or what owns it.
    if (node.type === "CatchClause" || (parent.type === "TryStatement" && parent.finalizer)) break;
    if (parent.type !== "BlockStatement" && parent.type !== "Program") continue;
    const index = (parent.body as Node[]).indexOf(node);
    steps.push(...parent.body.slice(Math.max(0, index - MAX_STATEMENTS), index).reverse());
  }
  return steps;
}

/** Whether `maker` gives a new handle, of a kind that `release` lets go of. */
function makesHandle(maker: Call, release: Call, file: File): boolean {
  const [made, released] = [lastName(maker.callee), lastName(release.callee)];
  const makers = release.arguments[0] && RELEASED_BY_FUNCTION.get(released);
  if (makers) return makers.has(made);
  const receiver = receiverOf(release);
  if (released === COMMITS) return BEGINS_TRANSACTION.test(made) && receiver !== undefined;
  if (FINDS_EXISTING.test(made) && !LENDS.test(made)) return false;
  const isOpened =
    maker.type === "NewExpression" ||
    consumerOf(maker).type === "AwaitExpression" ||
    OPENS.test(made) ||
    LENDS.test(made);
  if (ENDS_CONNECTION.has(released) ? MAKES_CONNECTION.test(made) : isOpened) return true;
  return receiver !== undefined && disposalOf(receiver, file) !== undefined;
}

/** The call whose result is the only value that a variable is given. */
function makerOf({ references, defs: [definition] }: Variable): Call | undefined {
  if (definition?.type !== "Variable" || definition.parent.kind.endsWith("using")) return undefined;
  const values = references.flatMap(({ writeExpr }) => (writeExpr ? [unwrapAwait(writeExpr)] : []));
  const [maker, other] = values.filter((value) => value.type !== "Literal");
  return isCall(maker) && !other ? maker : undefined;
}

type Origin = Pick<Handle, "made" | "uses">;

function localVariable(name: Node, release: Call, fn: Node | undefined, file: File): Origin | undefined {
  const variable = variableOf(name, file.sourceCode);
  if (!variable?.identifiers[0] || variable.references.length > MAX_USES) return undefined;
  const maker = functionAround(variable.identifiers[0], file) === fn ? makerOf(variable) : undefined;
  if (!maker || !makesHandle(maker, release, file)) return undefined;
  const made = closest(
    consumerOf(maker).type === "AwaitExpression" ? consumerOf(maker) : maker,
    ({ type }) => type === "VariableDeclaration" || type === "ExpressionStatement",
  );
  return made && { made, uses: readsOf(variable) };
}

/** A lock that lives elsewhere, and is taken here: `await this.mutex.acquire()`. */
function takenLock(name: Node, statement: Node, fn: Node | undefined, file: File): Origin | undefined {
  const path = dottedName(name);
  const isOnLock = (call: Call): boolean => dottedName(receiverOf(call) ?? call) === path;
  const made = stepsBefore(statement, file).find((step) => {
    const call = step.type === "ExpressionStatement" ? unwrapAwait(step.expression) : undefined;
    return isCall(call) && LOCKS.has(lastName(call.callee)) && isOnLock(call);
  });
  const releases = path && made ? callsNamed(file, UNLOCKS) : [];
  if (!made || releases.length === 0 || releases.length > MAX_USES) return undefined;
  const own = releases.filter((call) => isOnLock(call) && (!fn || contains(fn, call)));
  return { made, uses: own.flatMap((call) => receiverOf(call) ?? []) };
}

/** The handle of `link.close()`, `closeSync(link)` or `unlock()`, which is `statement`'s call and is written in `fn`. */
export function handleReleasedBy(call: Call, statement: Node, fn: Node | undefined, file: File): Handle | undefined {
  const [first] = call.arguments;
  const method = lastName(call.callee);
  const name = first && RELEASED_BY_FUNCTION.has(method) ? first : (receiverOf(call) ?? call.callee);
  if (first && name === call.callee) return undefined;
  const origin =
    (UNLOCKS.has(method) ? takenLock(name, statement, fn, file) : undefined) ?? localVariable(name, call, fn, file);
  const before = origin ? stepsBefore(statement, file) : [];
  const index = origin ? before.indexOf(origin.made) : -1;
  return origin && index >= 0 ? { name, steps: before.slice(0, index), ...origin } : undefined;
}
