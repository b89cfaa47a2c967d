import jsTokens from "js-tokens";
import { scriptTagsOf, type Dialect } from "./script-tags.ts";

/** A stretch of a component's text that is code. */
export interface Script {
  readonly start: number;
  readonly end: number;
  readonly extension: string;
}

const SCRIPT_TYPE = /^(module|(text|application)\/(x-)?(java|type|ecma)script|ts|text\/babel)?$/i;
const EXTENSIONS = new Map([
  ["js", ".js"],
  ["javascript", ".js"],
  ["jsx", ".jsx"],
  ["ts", ".ts"],
  ["typescript", ".ts"],
  ["tsx", ".tsx"],
]);

/** The code between Astro's two `---`. Dashes in a string or a comment do not end it. */
function frontMatterOf(text: string): Script | undefined {
  const start = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---/.exec(text)?.[0].length;
  if (start === undefined) return undefined;
  let end = start;
  for (const { value } of jsTokens(text.slice(start))) {
    if (value === "--" && text[end + 2] === "-") break;
    end += value.length;
  }
  return { start, end, extension: ".ts" };
}

/** The scripts of a Vue, Svelte or Astro file, in order. */
export function scriptsOf(dialect: Dialect, text: string): Script[] {
  const frontMatter = dialect === ".astro" ? frontMatterOf(text) : undefined;
  const elements = scriptTagsOf(dialect, text, frontMatter?.end ?? 0).flatMap(({ attributes, start, end }) => {
    const type = attributes.get("type") ?? "";
    const isTypeScript = dialect === ".astro" || /ts$|typescript/.test(type);
    const extension = isTypeScript ? ".ts" : EXTENSIONS.get(attributes.get("lang")?.toLowerCase() || "js");
    return extension && SCRIPT_TYPE.test(type) && end > start ? { start, end, extension } : [];
  });
  return frontMatter ? [frontMatter, ...elements] : elements;
}

function namesDeclaredIn(code: string): string[] {
  const words = [...jsTokens(code)].filter(({ type }) => !/Comment|WhiteSpace|LineTerminator/.test(type));
  return words.flatMap(({ type, value }, index) => {
    const isDeclared = /^(const|let|var)$/.test(words[index - 1]?.value ?? "") && words[index + 1]?.value === "=";
    return type === "IdentifierName" && isDeclared ? value : [];
  });
}

/** One script, with blanks in place of all that is before it, so that positions and fixes hold for the whole file. */
export function codeOf({ start, end }: Script, text: string): string {
  return text.slice(0, start).replace(/[^\r\n]+/g, (line) => " ".repeat(line.length)) + text.slice(start, end);
}

/** A last line that uses the names which the rest of the file mentions: the markup may await a promise. */
export function usesOf({ start, end }: Script, text: string): string {
  const mentioned = new Set(`${text.slice(0, start)} ${text.slice(end)}`.match(/[\w$]+/g));
  const used = namesDeclaredIn(text.slice(start, end)).filter((name) => mentioned.has(name));
  return used.length > 0 ? `\n;$markup(${used.join()});` : "";
}
