import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codeOf, scriptsOf, usesOf } from "../../src/cli/check/source/components.ts";
import { check, EMPTY_CATCH, makeFolder } from "./support.ts";

const FIXABLE = 'try {\r\n\tsave();\r\n} catch (error) {\r\n\tthrow new Error("né");\r\n}\r\n';

describe("components", () => {
  it("checks each script where it stands", () => {
    const root = makeFolder({
      "a.vue": `<template><Textarea />{{ a<b }}</template>\n<script>${EMPTY_CATCH}</script>\n<script setup lang="ts">let a: 1;\n${EMPTY_CATCH}</script>`,
      "b.svelte": `<script module>\n${EMPTY_CATCH}</script>\n{@html \`<script>\${(}</script>\`}`,
      "c.astro": `---\nconst a = \`\n---\n\`;\nif (a) return;\n${EMPTY_CATCH}---\n<p><script>${EMPTY_CATCH}</script></p><script type="application/ld+json">{:</script>`,
      "d.vue": '<template><p /></template><script lang="coffee">a -> b</script>',
      "e.vue": "<p />\n<script>(</script>",
    });
    const { findings, results } = check(root);
    const empty = ["a.vue:2", "a.vue:5", "b.svelte:2", "c.astro:6", "c.astro:8"].map((at) => `${at} no-empty-catch`);
    expect(findings).toEqual([...empty, "e.vue:2 fatal"]);
    expect(results[0].messages[0].column).toBe("<script>".length + EMPTY_CATCH.indexOf("catch") + 1);
    expect(results[0].source).toContain("<template>");
  });

  it("fixes a script, and changes no other byte", () => {
    const text = `\uFEFF<template>😀</template>\r\n<script>\r\n${FIXABLE}</script>\r\n<style>p {}</style>`;
    const root = makeFolder({ "a.vue": text });
    expect(check(root, "--fix")).toMatchObject({ status: 0, findings: [] });
    expect(fs.readFileSync(path.join(root, "a.vue"), "utf8")).toBe(text.replace('"né"', '"né", { cause: error }'));
  });

  it("shows the rules which names the markup uses", () => {
    const text = "<script>const a = load(), c = 1; let b = 2;</script>{#await a}{/await}";
    expect(usesOf(scriptsOf(".svelte", text), text)).toMatch(/\(a\);$/);
  });

  it.each(["vue", "svelte", "astro"])("takes an end tag in capitals in .%s", (extension) => {
    const root = makeFolder({ [`a.${extension}`]: `<script>${EMPTY_CATCH}</SCRIPT>\n<style>p {}</STYLE>` });
    expect(check(root).findings).toEqual([`a.${extension}:1 no-empty-catch`]);
  });

  it("reads two scripts as one module, unless they only make sense apart", () => {
    const first = 'const reason = "text"\n';
    const root = makeFolder({
      "a.vue": `<script>${first}</script>\n<script setup lang="ts">(1 as 1).toFixed();\nthrow reason;</script>`,
      "b.svelte": `<script module>${first}</script>\n<script>throw reason;</script>`,
      "c.vue": `<script>import a from "a"; // note</script><script setup>import a from "a"; ${EMPTY_CATCH}</script>`,
      "d.astro": `<script>${first}</script>\n<script>throw reason;</script>`,
    });
    const expected = ["a.vue:4 no-untyped-throw", "b.svelte:3 no-untyped-throw", "c.vue:1 no-empty-catch"];
    expect(check(root).findings).toEqual(expected);
  });

  it("places a syntax error in the script", () => {
    const root = makeFolder({ "a.vue": "<script>\nconst a = 1;\nif (a) {</script>\n<template>{{ a }}</template>" });
    expect(check(root).findings).toEqual(["a.vue:3 fatal"]);
  });

  it("measures the depth of the scripts, and not of the markup", () => {
    const root = makeFolder({
      "a.vue": `<template>${"<p>(a) it is {{ b }}</p>\n".repeat(30_000)}</template><script>${EMPTY_CATCH}</script>`,
      "b.vue": `<script>${"(".repeat(500_000)}1${")".repeat(500_000)}</script>`,
    });
    expect(check(root)).toMatchObject({
      findings: ["a.vue:30001 no-empty-catch", "b.vue:1 fatal"],
      stderr: expect.stringContaining("nested"),
    });
  });

  const FALSE_SCRIPT = "\n<script>\nno();\n</script>\n";
  const ANYWHERE = [
    ...["", "é😀 it's", "<br>", "<Title />", "<textarea />", "<Textarea>a</Textarea>", "<Script>a</Script>"],
    ...[`<!-- ${FALSE_SCRIPT} -->`, '<p title="<script>">---</p>', "<style>p::after { content: '<script>' }</style>"],
    ...['<script src="a.js" />', '<script type="importmap">{}</script>', "<a href=/a/b>c</a>", "<p>a < b</p>"],
  ];
  const WITH_BRACES = [
    ...ANYWHERE,
    ...[`<pre>{\`${FALSE_SCRIPT}\`}</pre>`, `<A b={\`<i>${FALSE_SCRIPT}\`} {...c} {d} />`, `{a<b ? '"' : "<!--"}`],
    ...[`<a b={() => c > 1 ? '"' : { d: "}" }}>it's</a>`, "{/* <script> */ a}", "{/[{']/.test(a)}"],
  ];
  const VERBATIM = [
    "<div v-pre><div>a</div>{{</div>",
    "<template v-pre><template>{{</template>{{</template>",
    '<div v-pre><p v-pre>{{</p><br>{{</div>{{ "</template>" }}',
  ];
  const IN_ASTRO = [
    '{a ? <b>c</b> : "<script>"}',
    "{a ? <><i>it's</i>{'}'}</> : `<script>no()</script>`}",
    '{a.map((b) => { if (b) return <img src={b}>; return "<script>"; })}',
    '<A b={<i>c</i>} d="<script>" />',
    "{a && <ul><li>b<li>c</ul>}{a && <li>b}",
    '{a && <!-- b --> <p /> || "<script>"}',
  ];
  /** What may stand between the scripts, and holds none. */
  const MARKUP = {
    ".vue": [
      ...[
        ...ANYWHERE,
        FALSE_SCRIPT,
        '{{ a<b }}{{ "<!--" }}',
        "<template #a>{</template>",
        "<p v-pre>{{</p>",
        ...VERBATIM,
      ].map((inner) => `<template>${inner}</template>`),
      ...["", `<!-- ${FALSE_SCRIPT} -->`, `<docs>${FALSE_SCRIPT}</docs>`, '<template lang="pug">p <a b="</template>'],
    ],
    ".svelte": [
      ...WITH_BRACES,
      '<p\n// it\'s {\n/* " > */ a="b">c</p>',
      "{#if a<b}<p>c</p>{:else}/{/if}",
      `<a b="c {d ? '"' : ">"}" />`,
    ],
    ".astro": [
      ...WITH_BRACES,
      ...IN_ASTRO,
      `<pre is:raw>{${FALSE_SCRIPT}</pre>`,
      "{a.map((b) => <p>it's<br></p>)}",
      "<a b=`>'` />",
    ],
  };
  const kinds = fc.constantFrom(...Object.keys(MARKUP));
  const code = fc.constantFrom("a();", "a = '<p>';", "// <!--\n", "a = `\n---\n`;", "b = a-- > 1;", "/* --- */");
  const attributes = fc.constantFrom("", " setup", ' lang="ts" generics="T extends A<B>"', "\n  type='module'\n");

  it("finds exactly the scripts that a file was built from", () => {
    const files = kinds.chain((kind) => {
      const markup = fc.array(fc.constantFrom(...MARKUP[kind]), { maxLength: 3 }).map((parts) => parts.join(""));
      return fc.tuple(fc.constant(kind), fc.array(fc.tuple(markup, attributes, code), { maxLength: 3 }));
    });
    const property = fc.property(files, code, fc.constantFrom("\n", "\r\n", " "), ([kind, parts], front, eol) => {
      const head = kind === ".astro" ? [`\n${front}\n`] : [];
      const body = parts.map(([before, list, inner]) => `${before}${eol}<script${list}>${inner}</script>`);
      const text = [...head.map((inner) => `---${inner}---`), ...body].join(eol);
      const found = scriptsOf(kind, text).map(({ start, end }) => text.slice(start, end));
      expect(found).toEqual([...head, ...parts.map(([, , inner]) => inner)]);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it("keeps every position, in any text at all", () => {
    const marks = fc.constantFrom("<script>", "</script>", "<template>", "---\n", "<a ", ..."<>/={}`\"'\r");
    const piece = fc.oneof(fc.constantFrom(...Object.values(MARKUP).flat()), code, marks, marks);
    const property = fc.property(kinds, fc.array(piece, { maxLength: 30, size: "max" }), (kind, pieces) => {
      const text = pieces.join("");
      let previous = 0;
      for (const script of scriptsOf(kind, text)) {
        const { start, end } = script;
        expect([previous, start, end, text.length]).toEqual([previous, start, end, text.length].sort((a, b) => a - b));
        expect(codeOf([script], text).slice(start, end)).toBe(text.slice(start, end));
        previous = end;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
