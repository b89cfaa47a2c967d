// oxc gives no tokens. The tree says where the hard ones are, and between those there are only words and punctuation.
import type { Token } from "./lines.ts";
import type { Node, Tree } from "./tree.ts";

const SPACE = /\s+/y;
const WORD = /(?:[\p{ID_Continue}$\u200c\u200d]|\\u\{[\da-fA-F]+\}|\\u)+/uy;
const PUNCTUATOR = /\.\.\.|[=!]==|=>|(?:>>>|>>|<<|\*\*|&&|\|\||\?\?)=?|[<>=!+\-*/%&|^]=|\+\+|--|\?\.|[^]/y;

/** Nodes whose first and last characters are angle brackets, and no part of an operator such as `>>`. */
const IN_ANGLES = /^(TSTypeParameter(Declaration|Instantiation)|JSX(Opening|Closing)(Element|Fragment))$/;
const LEAF_TYPES: Readonly<Record<string, string>> = {
  JSXIdentifier: "JSXIdentifier",
  JSXText: "JSXText",
  PrivateIdentifier: "PrivateIdentifier",
  TemplateElement: "Template",
};

/** The type of the token that a node is, if it is one. */
function tokenTypeOf({ type, value, regex, parent }: Node): string | undefined {
  if (type !== "Literal") return LEAF_TYPES[type];
  if (regex) return "RegularExpression";
  if (typeof value === "string") return parent?.type === "JSXAttribute" ? "JSXText" : "String";
  if (typeof value === "boolean") return "Boolean";
  return value === null ? "Null" : "Numeric";
}

export function tokensOf({ text, nodes, comments, lines }: Tree): Token[] {
  /** By their start. A comment has no type. */
  const known = new Map<number, { type?: string; end: number }>();
  const names = new Set<number>();
  for (const { range } of comments) known.set(range[0], { end: range[1] });
  for (const node of nodes) {
    const { start, end } = node;
    if (node.type === "Identifier") names.add(start);
    else if (IN_ANGLES.test(node.type)) {
      for (const at of [start, end - 1]) known.set(at, { type: "Punctuator", end: at + 1 });
    } else {
      const type = tokenTypeOf(node);
      if (type) known.set(start, { type, end });
    }
  }

  function scan(start: number): { type?: string; end: number } {
    SPACE.lastIndex = WORD.lastIndex = PUNCTUATOR.lastIndex = start;
    if (SPACE.test(text)) return { end: SPACE.lastIndex };
    if (WORD.test(text)) return { type: names.has(start) ? "Identifier" : "Keyword", end: WORD.lastIndex };
    PUNCTUATOR.test(text);
    // As in `a?.5:0`.
    return { type: "Punctuator", end: known.has(start + 1) ? start + 1 : PUNCTUATOR.lastIndex };
  }

  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    const { type, end } = known.get(start) ?? scan(start);
    const value = text.slice(type === "PrivateIdentifier" ? start + 1 : start, end);
    if (type) tokens.push(lines.token(type, value, [start, end]));
    start = end;
  }
  return tokens;
}
