// What an identifier does with the variable that it names, told from its place in the tree.
import type { Node } from "../tree.ts";
import { child } from "./declarations.ts";

export interface Use {
  readonly reads: boolean;
  readonly writes: boolean;
  /** TypeScript lets a type and a value share a name. */
  readonly names: "value" | "type" | "either";
  readonly writeExpr?: Node | null;
  readonly init?: boolean;
}

const NONE: readonly Use[] = [];
const VALUE: readonly Use[] = [{ reads: true, writes: false, names: "value" }];
const TYPE: readonly Use[] = [{ reads: true, writes: false, names: "type" }];
const EITHER: readonly Use[] = [{ reads: true, writes: false, names: "either" }];

function write(writeExpr: unknown, init: boolean, reads = false): Use {
  return { reads, writes: true, names: "value", writeExpr: writeExpr as Node | null, init };
}

function isPartOfTarget(part: Node, whole: Node): boolean {
  switch (whole.type) {
    case "Property":
      return whole.value === part && whole.parent?.type === "ObjectPattern";
    case "AssignmentPattern":
      return whole.left === part;
    case "ArrayPattern":
    case "ObjectPattern":
    case "RestElement":
    case "TSParameterProperty":
      return true;
    default:
      return false;
  }
}

const CASTS = new Set(["TSAsExpression", "TSNonNullExpression", "TSSatisfiesExpression", "TSTypeAssertion"]);

/** The writes to a name that is declared or assigned: one for each default around it, and one for the value. */
function writesTo(name: Node): readonly Use[] | undefined {
  const defaults: unknown[] = [];
  let target = name;
  let owner = name.parent as Node;
  for (; isPartOfTarget(target, owner) || CASTS.has(owner.type); owner = (target = owner).parent as Node)
    if (owner.type === "AssignmentPattern") defaults.unshift(owner.right);
  const writes = (init: boolean, ...given: unknown[]): Use[] =>
    [...defaults, ...given].flatMap((value) => (value ? write(value, init) : []));
  switch (owner.type) {
    case "VariableDeclarator": {
      const loop = owner.parent?.parent;
      return owner.id === target ? writes(true, loop?.left === owner.parent ? loop?.right : owner.init) : undefined;
    }
    case "AssignmentExpression":
      if (owner.left !== target) return undefined;
      return owner.operator === "=" ? writes(false, owner.right) : [write(owner.right, false, true)];
    case "UpdateExpression":
      return [write(null, false, true)];
    case "ForInStatement":
    case "ForOfStatement":
      return owner.left === target ? writes(false, owner.right) : undefined;
    default:
      return owner.param === target || (owner.params as Node[] | undefined)?.includes(target)
        ? writes(true)
        : undefined;
  }
}

/** The uses of the first name in `a.b.c`, or of a name that stands alone. */
function readOf(name: Node): readonly Use[] {
  let whole = name;
  let owner = name.parent as Node;
  while (owner.type === "TSQualifiedName" || (owner.type === "MemberExpression" && owner.object === whole))
    owner = (whole = owner).parent as Node;
  switch (owner.type) {
    case "TSTypeReference":
      // As in `as const`.
      return name.name === "const" ? NONE : TYPE;
    case "TSClassImplements":
    case "TSInterfaceHeritage":
      return TYPE;
    case "ExportDefaultDeclaration":
    case "TSExportAssignment":
      return whole === name ? EITHER : VALUE;
    case "TSImportType":
    case "TSModuleDeclaration":
      return NONE;
    default:
      return VALUE;
  }
}

/** typescript-eslint counts a closing tag as a use, and eslint-scope does not. */
function usesInJsx(name: Node, parent: Node, isTypeScript: boolean): readonly Use[] {
  const text = name.name as string;
  let tag = parent;
  while (tag.type === "JSXMemberExpression") tag = tag.parent as Node;
  if (tag.type !== "JSXOpeningElement" && !(isTypeScript && tag.type === "JSXClosingElement")) return NONE;
  const isVariable = tag === parent ? text[0] === text[0]?.toUpperCase() : parent.object === name && text !== "this";
  return isVariable ? VALUE : NONE;
}

/** Every name that is a child of one of these only declares or labels. */
const NEVER_READ =
  /^(Import(Default|Namespace)?Specifier|ExportAllDeclaration|MetaProperty|TS(TypeParameter|IndexSignature|NamedTupleMember))$/;

export function usesOf(name: Node, isTypeScript: boolean): readonly Use[] {
  const parent = name.parent as Node;
  if (name.type === "JSXIdentifier") return usesInJsx(name, parent, isTypeScript);
  const { type } = parent;
  if (type === "CallExpression") return VALUE;
  if (type === "MemberExpression") return parent.object === name ? readOf(name) : parent.computed ? VALUE : NONE;
  if (parent.key === name) return parent.computed ? VALUE : NONE;
  if (type === "ExportSpecifier") {
    const statement = parent.parent as Node;
    if (parent.local !== name || child(statement, "source")) return NONE;
    return parent.exportKind === "type" || statement.exportKind === "type" ? TYPE : EITHER;
  }
  if (type === "TSQualifiedName" && parent.right === name) return NONE;
  if (parent.label === name || (parent.id === name && type !== "VariableDeclarator") || NEVER_READ.test(type))
    return NONE;
  return writesTo(name) ?? readOf(name);
}
