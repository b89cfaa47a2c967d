// An HTML parser does not serve: it takes `{a<b}` for a tag, and a <script> in a string or in Vue's <docs> for code,
// which --fix would then change. The frameworks' own compilers are three large dependencies.
import jsTokens from "js-tokens";

export type Dialect = ".vue" | ".svelte" | ".astro";

/** An element. `start` and `end` enclose its content. */
export interface ScriptTag {
  readonly attributes: ReadonlyMap<string, string>;
  readonly start: number;
  readonly end: number;
}

const TAG_START = /<\/?[A-Za-z][^\s/>]*/y;
const ATTRIBUTE_NAME = /[^\s/>={]*/y;
const EQUALS = /\s*=\s*/y;
const GAP = /(?:\s|\/(?!>))*/y;
const TAG_END = /\/?>/y;
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_TEXT = new Set(["script", "style", "textarea"]);

/** The text, and a place in it. */
class Cursor {
  readonly text: string;
  at: number;

  constructor(text: string, at: number) {
    this.text = text;
    this.at = at;
  }

  /** Moves past the next match, or for a sticky pattern past one that starts here. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at = pattern.lastIndex;
    else if (!pattern.sticky) this.at = this.text.length;
    return found;
  }
}

/** Moves from after a `{` to after its `}`. In Astro it stops early at a tag, since markup goes on from there. */
function skipExpression(cursor: Cursor, stopsAtTag: boolean): void {
  // Svelte's {/if} is no regular expression.
  if (cursor.take(/\/\w+\s*\}/y)) return;
  let depth = 1;
  let isAfterValue = false;
  for (const { type, value } of jsTokens(cursor.text.slice(cursor.at))) {
    if (stopsAtTag && value === "<" && !isAfterValue) return;
    cursor.at += value.length;
    if (value === "{") depth++;
    else if (value === "}" && --depth === 0) return;
    if (/WhiteSpace|LineTerminator|Comment/.test(type)) continue;
    isAfterValue = type === "Punctuator" ? /^([)\]}]|\+\+|--)$/.test(value) : value !== "return";
  }
}

function takeValue(cursor: Cursor, dialect: Dialect): string {
  const quote = cursor.take(dialect === ".astro" ? /["'`]/y : /["']/y);
  const start = cursor.at;
  const hasExpressions = dialect === ".svelte" || (dialect === ".astro" && !quote);
  const next = new RegExp(`${quote ?? "(?=[\\s>]|/>)"}${hasExpressions ? "|\\{" : ""}`, "g");
  while (cursor.take(next) === "{") skipExpression(cursor, dialect === ".astro");
  return cursor.text.slice(start, cursor.at - (quote?.length ?? 0));
}

/** Moves from after a tag's name to after the tag. */
function takeRestOfTag(cursor: Cursor, dialect: Dialect): { attributes: Map<string, string>; isEmpty: boolean } {
  const attributes = new Map<string, string>();
  for (;;) {
    cursor.take(GAP);
    const end = cursor.take(TAG_END);
    if (end || cursor.at >= cursor.text.length) return { attributes, isEmpty: end !== ">" };
    if (cursor.take(/\{/y) && dialect !== ".vue") skipExpression(cursor, dialect === ".astro");
    const name = cursor.take(ATTRIBUTE_NAME) ?? "";
    attributes.set(name.toLowerCase(), cursor.take(EQUALS) ? takeValue(cursor, dialect) : "");
  }
}

/** Moves past an element whose content is not markup, and gives the end of that content. */
function skipRawText(cursor: Cursor, name: string): number {
  const endTag = cursor.take(new RegExp(`</${name.replace(/\W/g, "\\$&")}(?=[\\s/>])`, "g"));
  return cursor.at - (endTag?.length ?? 0);
}

/** The `script` elements from `offset` on. In Vue, one inside a block such as the template is not code. */
export function scriptTagsOf(dialect: Dialect, text: string, offset: number): ScriptTag[] {
  const cursor = new Cursor(text, offset);
  const tags: ScriptTag[] = [];
  const isVue = dialect === ".vue";
  const next = isVue ? /<!--|\{\{|(?=<\/?[A-Za-z])/g : /<!--|\{|(?=<\/?[A-Za-z])/g;
  let templates = 0;
  function takeElement(name: string): void {
    const { attributes, isEmpty } = takeRestOfTag(cursor, dialect);
    if (isEmpty) return;
    const isBlock = isVue && templates === 0;
    const isHtmlTemplate = name === "template" && ["", "html"].includes(attributes.get("lang") ?? "");
    const isVerbatim = attributes.has(isVue ? "v-pre" : "is:raw") && !VOID.test(name);
    if (isBlock ? !isHtmlTemplate : RAW_TEXT.has(name) || (isVerbatim && name !== "template")) {
      const [start, end] = [cursor.at, skipRawText(cursor, name)];
      if (name === "script" && (isBlock || !isVue)) tags.push({ attributes, start, end });
      cursor.take(/>/g);
    } else if (name === "template") templates++;
  }
  for (let found; (found = cursor.take(next)) !== undefined;) {
    const tag = found === "" ? cursor.take(TAG_START) : undefined;
    if (found === "<!--") cursor.take(/-->/g);
    else if (found === "{") skipExpression(cursor, dialect === ".astro");
    else if (found === "{{" && templates > 0) cursor.take(/\}\}|(?=^<\/template)/gm);
    else if (tag === "</template") templates = Math.max(templates - 1, 0);
    else if (tag && !tag.startsWith("</")) takeElement(tag.slice(1));
  }
  return tags;
}
