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

/** Whether the scripts are parts of one module, as Vue's two and Svelte's are, and can be read as one text. */
export function shareScope(dialect: Dialect, scripts: readonly Script[], text: string): boolean {
  // A line comment would run on into a script that starts on its line.
  const runsOn = ({ start }: Script, index: number): boolean =>
    index > 0 && !/[\r\n]/.test(text.slice(scripts[index - 1]?.end, start)) && /\/\/.*$/.test(text.slice(0, start));
  return dialect !== ".astro" && scripts.length === 2 && !scripts.some(runsOn);
}

/** The extension whose syntax takes in that of all the scripts. */
export function extensionOf(scripts: readonly Script[]): string {
  const has = (part: string): boolean => scripts.some(({ extension }) => extension.includes(part));
  return `.${has("ts") ? "ts" : "js"}${has("x") ? "x" : ""}`;
}

/** The text before each script, and after the last. */
function surroundingsOf(scripts: readonly Script[], text: string): string[] {
  return [...scripts, undefined].map((script, index) => text.slice(scripts[index - 1]?.end, script?.start));
}

/** The scripts, with blanks in place of all that is before each, so that positions and fixes hold for the whole file. */
export function codeOf(scripts: readonly Script[], text: string): string {
  const blanks = surroundingsOf(scripts, text).map((part) =>
    part.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length)),
  );
  // The semicolon stands where the start tag ended, and ends the statement before it.
  const before = (index: number): string => (index > 0 ? `${blanks[index]?.slice(0, -1)};` : (blanks[0] ?? ""));
  return scripts.map(({ start, end }, index) => before(index) + text.slice(start, end)).join("");
}

/** A last line that uses the names which the rest of the file mentions: the markup may await a promise. */
export function usesOf(scripts: readonly Script[], text: string): string {
  const mentioned = new Set(
    surroundingsOf(scripts, text)
      .join(" ")
      .match(/[\w$]+/g),
  );
  const declared = scripts.flatMap(({ start, end }) => namesDeclaredIn(text.slice(start, end)));
  const used = declared.filter((name) => mentioned.has(name));
  return used.length > 0 ? `\n;$markup(${used.join()});` : "";
}
