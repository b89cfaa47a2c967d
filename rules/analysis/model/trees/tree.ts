// oxc's tree, made into the one that ESLint would give the rules.
import path from "node:path";
import type { TSESTree } from "@typescript-eslint/utils";
import type { ParserOptions } from "oxc-parser";
import { MAX_DEPTH, TooDeepError } from "./limits.ts";
import { LineIndex, type Token } from "./lines.ts";
import { oxc } from "./oxc.ts";

export interface Node {
  readonly type: string;
  start: number;
  end: number;
  range: TSESTree.Range;
  parent: Node | null;
  [key: string]: unknown;
}

export interface Tree {
  readonly text: string;
  readonly program: Node;
  /** In the order of a walk, so each comes after its parent. */
  readonly nodes: readonly Node[];
  /** Those that may name a variable. */
  readonly identifiers: readonly Node[];
  readonly comments: readonly Token[];
  readonly lines: LineIndex;
  readonly isTypeScript: boolean;
  readonly sourceType: "module" | "commonjs";
}

/** typescript-eslint leaves these undefined where oxc has null. */
const OPTIONAL = new Set(["typeAnnotation", "typeArguments", "typeParameters", "returnType", "superTypeArguments"]);

function prepare(program: Node, lines: LineIndex, isTypeScript: boolean): Pick<Tree, "nodes" | "identifiers"> {
  const nodes: Node[] = [];
  const identifiers: Node[] = [];
  const { visitorKeys } = oxc();
  function visit(node: Node, parent: Node | null, depth: number): void {
    if (depth > MAX_DEPTH) throw new TooDeepError();
    const { type } = node;
    if (type === "TemplateElement" && !isTypeScript) {
      // espree counts the backticks and braces.
      node.start -= 1;
      node.end += node.tail ? 1 : 2;
    }
    node.range = [node.start, node.end];
    node.loc = lines.locationOf(node.range);
    node.parent = parent;
    nodes.push(node);
    if (type === "Identifier" || type === "JSXIdentifier") {
      identifiers.push(node);
      if (!isTypeScript) return;
    }
    for (const key of visitorKeys[type] ?? []) {
      const child = node[key] as Node | (Node | null)[] | null | undefined;
      if (Array.isArray(child)) {
        for (const item of child) if (item) visit(item, node, depth + 1);
      } else if (child) visit(child, node, depth + 1);
      else if (child === null && OPTIONAL.has(key)) node[key] = undefined;
    }
  }
  visit(program, null, 0);
  return { nodes, identifiers };
}

/** The tree of a text, or undefined where oxc finds any fault in it. Throws a TooDeepError. */
export function parseTree(
  text: string,
  lang: NonNullable<ParserOptions["lang"]>,
  sourceType: Tree["sourceType"],
): Tree | undefined {
  // As ESLint does, so that a shebang is a comment.
  const parsed = oxc().parseSync("", text.replace(/^#!/, "//"), {
    lang,
    sourceType,
    preserveParens: false,
    showSemanticErrors: true,
  });
  if (parsed.errors.length > 0) return undefined;
  const isTypeScript = lang.startsWith("ts");
  const program = oxc().jsonParseAst(parsed.program) as Node;
  const lines = new LineIndex(text);
  const comments = parsed.comments.map(({ type, value, start, end }) => {
    const isShebang = start === 0 && text.startsWith("#!");
    return lines.token(isShebang ? "Shebang" : type, value, [start, end]);
  });
  program.comments = comments;
  const { nodes, identifiers } = prepare(program, lines, isTypeScript);
  return { text, program, nodes, identifiers, comments, lines, isTypeScript, sourceType };
}

/** The tree of a file's text, by the extension of its name. */
export function treeOf(file: string, text: string): Tree | undefined {
  const extension = path.extname(file);
  if (extension.includes("ts")) return parseTree(text, extension === ".tsx" ? "tsx" : "ts", "module");
  const asModule = extension === ".cjs" ? undefined : parseTree(text, "jsx", "module");
  return asModule ?? (extension === ".mjs" ? undefined : parseTree(text, "jsx", "commonjs"));
}
