import { Parser } from "htmlparser2";
import jsTokens from "js-tokens";

/** A stretch of a component's text that is code. */
export interface Script {
  readonly start: number;
  readonly end: number;
  readonly extension: string;
}

const SCRIPT_TYPE = /^(module|(text|application)\/(x-)?(java|type|ecma)script|ts|text\/babel)?$/i;
const EXTENSIONS: Readonly<Record<string, string>> = {
  js: ".js",
  javascript: ".js",
  jsx: ".jsx",
  ts: ".ts",
  typescript: ".ts",
  tsx: ".tsx",
};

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

/** The `script` elements from `offset` on. In Vue and Svelte, one inside the markup is not the component's code. */
function scriptElements(text: string, offset: number, isAstro: boolean): Script[] {
  const scripts: Script[] = [];
  let depth = 0;
  let open: Omit<Script, "end"> | undefined;
  function onopentag(name: string, { lang, type = "" }: Record<string, string | undefined>): void {
    depth++;
    if (name !== "script" || !SCRIPT_TYPE.test(type)) return;
    const at = offset + parser.startIndex;
    // An expression such as `{a<b}` looks like an open tag, so the start of a line counts as the top level too.
    const isAtTop = depth === 1 ? /(^|[\n>])\s*$/.test(text.slice(Math.max(at - 80, 0), at)) : text[at - 1] === "\n";
    const extension = isAstro || /ts$|typescript/.test(type) ? ".ts" : EXTENSIONS[lang?.toLowerCase() || "js"];
    if (extension && (isAstro || isAtTop)) open = { start: offset + parser.endIndex + 1, extension };
  }
  function onclosetag(): void {
    depth--;
    const end = offset + parser.startIndex;
    if (open && end > open.start) scripts.push({ ...open, end });
    open = undefined;
  }
  const options = { lowerCaseTags: false, recognizeSelfClosing: true, decodeEntities: false };
  const parser = new Parser({ onopentag, onclosetag }, options);
  // A component such as <Textarea> or <Title> is not the element of that name, whose content is plain text.
  parser.end(text.slice(offset).replace(/(?<=<\/?)[A-Z]/g, "X"));
  return scripts;
}

/** The scripts of a Vue, Svelte or Astro file, in order. */
export function scriptsOf(extension: string, text: string): Script[] {
  if (extension !== ".astro") return scriptElements(text, 0, false);
  const frontMatter = frontMatterOf(text);
  return [...(frontMatter ? [frontMatter] : []), ...scriptElements(text, frontMatter?.end ?? 0, true)];
}

function namesDeclaredIn(code: string): string[] {
  const words = [...jsTokens(code)].filter(({ type }) => !/Comment|WhiteSpace|LineTerminator/.test(type));
  return words.flatMap(({ type, value }, index) => {
    const isDeclared = /^(const|let|var)$/.test(words[index - 1]?.value ?? "") && words[index + 1]?.value === "=";
    return type === "IdentifierName" && isDeclared ? value : [];
  });
}

/**
 * One script, with blanks in place of all that is before it, so that positions and fixes hold for the whole file.
 * A last line uses the names that the rest of the file mentions: the markup may await a promise, or watch a stream.
 */
export function codeOf({ start, end }: Script, text: string): string {
  const code = text.slice(start, end);
  const mentioned = new Set(`${text.slice(0, start)} ${text.slice(end)}`.match(/[\w$]+/g));
  const used = namesDeclaredIn(code).filter((name) => mentioned.has(name));
  const lastLine = used.length > 0 ? `\n;$markup(${used.join()});` : "";
  return text.slice(0, start).replace(/[^\r\n]/g, " ") + code + lastLine;
}
