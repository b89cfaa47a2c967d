// A wrapper has the `length` of its function, but not its name, its prototype or its source.
import * as t from "@babel/types";
import { calleeName, isCall, isMember, keyName, namesAlong } from "../../common/syntax/nodes.ts";
import { contains } from "../../common/syntax/ranges.ts";
import { bindingOf, usesOf } from "../../common/syntax/scope.ts";
import { remembered, type Tree } from "../../common/syntax/tree.ts";
import { readsOwnThis, type Site } from "./site.ts";

/** React's components and hooks, and constructors. HTTP verbs in capitals are routes. */
const CONVENTIONAL_NAME = /^(use[A-Z]|[A-Z][A-Z\d]*[a-z]|__proto__$|constructor$)/;
/** Vue compiles `setup`. Next.js and Remix cut the others out of the code for the browser. */
const COMPILED_NAME = /^(setup|get(ServerSide|Static|Initial)(Props|Paths))$/;
const COMPILED_EXPORT = /^(loader|action|generate(Metadata|StaticParams))$/;
/** Hooks, macros, Qwik's `$`, test runners with fixtures, and injectors that read parameters from the source. */
const READS_LITERAL = [
  /^(React\.)?(use[A-Z]\w*|memo|forwardRef)$|^observer$|\$$/,
  /^(defineNuxt\w+|definePageMeta|defineComponent|withAsyncContext)$|^create(ServerFn|IsomorphicFn)\b/,
  /^(it|test|describe|suite|(before|after)(All|Each)?)(\.|$)|^(angular\.|inject$|asFunction$)/,
];

/** The names whose `name`, source or prototype any of the texts reads. */
const inspectedNamesIn = remembered((texts: readonly string[]): ReadonlySet<string> => {
  const read = /(?<![\w$])([\w$]+)\??\.(?:name|toString|prototype)\b/g;
  return new Set(texts.flatMap((text) => Array.from(text.matchAll(read), ([, name = ""]) => name)));
});

function isNameRead({ tree, name, options }: Site): boolean {
  return name !== undefined && inspectedNamesIn(options.workspace.textsAround(tree.path) ?? [tree.source]).has(name);
}

/** Whether the file reads the `name` of something that it also calls, as a registry of functions does. */
const readsCalleesName = remembered((tree: Tree): boolean =>
  tree.nodes.some((node) => {
    const binding = isMember(node) && keyName(node.property, node.computed) === "name" && bindingOf(tree, node.object);
    const isCallee = (use: t.Node): boolean => {
      const user = tree.parentOf(use);
      return isCall(user) && user.callee === use;
    };
    return !!binding && binding.kind !== "class" && usesOf(binding, tree).some(isCallee);
  }),
);

function mayBeConstructed(site: Site): boolean {
  const { tree, owner, name } = site;
  if (!t.isFunctionExpression(owner) || owner.async) return false;
  const isNew = (node: t.Node): boolean => t.isNewExpression(node) && calleeName(node) === name;
  return tree.nodes.some(isNew) || (readsOwnThis(site) && /^(exports|default|[A-Z].*)$/.test(name ?? "default"));
}

function isCompiled({ tree, owner, name = "", receiver }: Site): boolean {
  if (tree.program.directives.some(({ value }) => value.value === "use server")) return true;
  if (t.isJSXAttribute(receiver) || tree.named("Elysia").length > 0) return true;
  const holder = tree.parentOf(owner);
  if (t.isClassProperty(holder) && holder.decorators?.length) return true;
  const isExported = t.isExportNamedDeclaration(tree.ancestorsOf(owner)[2]);
  if (COMPILED_NAME.test(name) || (isExported && COMPILED_EXPORT.test(name))) return true;
  const callee = namesAlong(receiver.callee).join(".");
  return contains(receiver, owner) && READS_LITERAL.some((pattern) => pattern.test(callee));
}

export function isInspected(site: Site): boolean {
  const { owner, name } = site;
  // Whoever names a function expression wants that name seen, or calls it from within.
  if (t.isFunctionExpression(owner) && owner.id) return true;
  if (CONVENTIONAL_NAME.test(name ?? "") || isCompiled(site) || mayBeConstructed(site)) return true;
  return isNameRead(site) || (name !== undefined && readsCalleesName(site.tree));
}
