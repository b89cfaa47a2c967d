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
/** Svelte takes JavaScript's comments between attributes. */
const GAP_WITH_COMMENTS = /(?:\s|\/\/.*|\/\*[^]*?\*\/|\/(?!>))*/y;
const TAG_END = /\/?>/y;
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
const RAW_TEXT = new Set(["script", "style", "textarea"]);

/** A component, and a place in it. */
class Cursor {
  readonly text: string;
  readonly dialect: Dialect;
  /** The scripts that it has passed. */
  readonly scripts: ScriptTag[] = [];
  at: number;

  constructor(dialect: Dialect, text: string, at: number) {
    this.dialect = dialect;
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

/** Moves through code until its braces are closed or, in Astro, markup starts. Gives how many braces are still open. */
function skipCode(cursor: Cursor, open: number): number {
  let [depth, isAfterValue] = [open, false];
  for (const { type, value } of jsTokens(cursor.text.slice(cursor.at))) {
    const startsMarkup = value === "<" && !isAfterValue && /[A-Za-z>!]/.test(cursor.text[cursor.at + 1] ?? "");
    if (startsMarkup && cursor.dialect === ".astro") return depth;
    cursor.at += value.length;
    if (value === "{") depth++;
    else if (value === "}" && --depth === 0) return 0;
    if (/WhiteSpace|LineTerminator|Comment/.test(type)) continue;
    isAfterValue = type === "Punctuator" ? /^([)\]}]|\+\+|--)$/.test(value) : value !== "return";
  }
  return 0;
}

/** Moves from after a `{` to after its `}`. */
function skipExpression(cursor: Cursor): void {
  // Svelte's {/if} is no regular expression.
  if (cursor.take(/\/\w+\s*\}/y)) return;
  for (let open = skipCode(cursor, 1); open > 0; open = skipCode(cursor, open)) takeMarkup(cursor, true);
}

function takeValue(cursor: Cursor): string {
  const { dialect } = cursor;
  const quote = cursor.take(dialect === ".astro" ? /["'`]/y : /["']/y);
  const start = cursor.at;
  const hasExpressions = dialect === ".svelte" || (dialect === ".astro" && !quote);
  const next = new RegExp(`${quote ?? "(?=[\\s>]|/>)"}${hasExpressions ? "|\\{" : ""}`, "g");
  while (cursor.take(next) === "{") skipExpression(cursor);
  return cursor.text.slice(start, cursor.at - (quote?.length ?? 0));
}

/** Moves from after a tag's name to after the tag. */
function takeRestOfTag(cursor: Cursor): { attributes: Map<string, string>; isEmpty: boolean } {
  const attributes = new Map<string, string>();
  for (;;) {
    cursor.take(cursor.dialect === ".svelte" ? GAP_WITH_COMMENTS : GAP);
    const end = cursor.take(TAG_END);
    if (end || cursor.at >= cursor.text.length) return { attributes, isEmpty: end !== ">" };
    if (cursor.take(/\{/y) && cursor.dialect !== ".vue") skipExpression(cursor);
    const name = cursor.take(ATTRIBUTE_NAME) ?? "";
    attributes.set(name.toLowerCase(), cursor.take(EQUALS) ? takeValue(cursor) : "");
  }
}

/** Moves past the content and end tag of an element that holds no markup, and gives where the content lies. */
function takeRawText(cursor: Cursor, name: string): { start: number; end: number } {
  const start = cursor.at;
  const pattern = `</${name.replace(/\W/g, "\\$&")}(?=[\\s/>])`;
  // Only Svelte minds the case, so a string there may hold "</SCRIPT>".
  const isExact = cursor.dialect === ".svelte" && new RegExp(pattern).test(cursor.text.slice(start));
  const endTag = cursor.take(new RegExp(pattern, isExact ? "g" : "gi"));
  const end = cursor.at - (endTag?.length ?? 0);
  cursor.take(/>/g);
  return { start, end };
}

/** Moves through Svelte's or Astro's markup. In an expression, it stops after one element, where code goes on. */
function takeMarkup(cursor: Cursor, isInExpression: boolean): void {
  const next = isInExpression ? /<!--|\{|<\/?>|(?=<\/?[A-Za-z]|\})/g : /<!--|\{|(?=<\/?[A-Za-z])/g;
  const open: string[] = [];
  for (let found; (found = cursor.take(next)) !== undefined;) {
    const tag = found === "" ? cursor.take(TAG_START) : found.replace(">", "");
    // The expression ends with an element still open, as `<li>` may be.
    if (tag === undefined) return;
    if (tag === "<!--") cursor.take(/-->/g);
    else if (tag === "{") skipExpression(cursor);
    else if (tag.startsWith("</")) {
      if (found === "") cursor.take(/>/g);
      if (open.includes(tag.slice(2))) open.length = open.lastIndexOf(tag.slice(2));
    } else if (tag === "<" || opensElement(cursor, tag.slice(1))) {
      if (isInExpression) open.push(tag.slice(1));
    }
    if (isInExpression && open.length === 0) return;
  }
}

/** Moves past a start tag, and past content that is no markup. Says whether the element is still open. */
function opensElement(cursor: Cursor, name: string): boolean {
  const { attributes, isEmpty } = takeRestOfTag(cursor);
  if (isEmpty || VOID.test(name)) return false;
  if (!RAW_TEXT.has(name) && !attributes.has("is:raw")) return true;
  const content = takeRawText(cursor, name);
  if (name === "script") cursor.scripts.push({ attributes, ...content });
  return false;
}

/** Moves from after the start tag of Vue's template to after its end tag. */
function skipVueTemplate(cursor: Cursor, isVerbatim: boolean): void {
  const open = [{ name: "template", isVerbatim }];
  for (let found; open.length > 0 && (found = cursor.take(/<!--|\{\{|(?=<\/?[A-Za-z])/g)) !== undefined;) {
    const tag = found === "" ? cursor.take(TAG_START) : undefined;
    // Under `v-pre`, braces are text, and tags are still tags.
    const isInVerbatim = open.at(-1)?.isVerbatim === true;
    if (found === "<!--") cursor.take(/-->/g);
    else if (found === "{{" && !isInVerbatim) cursor.take(/\}\}|(?=^<\/template)/gm);
    else if (tag?.startsWith("</")) {
      const index = open.findLastIndex(({ name }) => name === tag.slice(2).toLowerCase());
      if (index >= 0) open.length = index;
    } else if (tag) {
      const name = tag.slice(1);
      const { attributes, isEmpty } = takeRestOfTag(cursor);
      if (isEmpty || VOID.test(name)) continue;
      if (RAW_TEXT.has(name)) takeRawText(cursor, name);
      else open.push({ name: name.toLowerCase(), isVerbatim: isInVerbatim || attributes.has("v-pre") });
    }
  }
}

/** In Vue, a script inside a block such as the template is not code. */
function takeVueBlocks(cursor: Cursor): void {
  for (let found; (found = cursor.take(/<!--|(?=<[A-Za-z])/g)) !== undefined;) {
    if (found === "<!--") {
      cursor.take(/-->/g);
      continue;
    }
    const name = cursor.take(TAG_START)?.slice(1) ?? "";
    const { attributes, isEmpty } = takeRestOfTag(cursor);
    if (isEmpty) continue;
    if (name === "template" && ["", "html"].includes(attributes.get("lang") ?? "")) {
      skipVueTemplate(cursor, attributes.has("v-pre"));
    } else {
      const content = takeRawText(cursor, name);
      if (name === "script") cursor.scripts.push({ attributes, ...content });
    }
  }
}

/** The `script` elements from `offset` on. */
export function scriptTagsOf(dialect: Dialect, text: string, offset: number): ScriptTag[] {
  const cursor = new Cursor(dialect, text, offset);
  if (dialect === ".vue") takeVueBlocks(cursor);
  else takeMarkup(cursor, false);
  return cursor.scripts;
}
