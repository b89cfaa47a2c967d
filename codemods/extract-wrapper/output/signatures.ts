// The types of the wrapper. In JavaScript there are none.
import * as t from "@babel/types";
import { isTypeScript } from "../../common/syntax/parse.ts";
import { bindingOf } from "../../common/syntax/scope.ts";
import { importedBy, type ImportEntry } from "../modules/imported.ts";
import { freeNamesIn } from "../sites/fingerprint.ts";
import { handlerOf, type Group } from "../sites/handler.ts";
import { isExpressRoute } from "../sites/parameters.ts";
import { parametersOf, type Site } from "../sites/site.ts";

export interface Signature {
  readonly types?: {
    readonly typeParameters: string;
    readonly fn: string;
    readonly args: string;
    readonly result?: string;
    /** Whether the handler has to take its parameters out of `args`, since their number is generic. */
    readonly isOpenEnded?: boolean;
  };
  readonly imports: readonly ImportEntry[];
}

const EXPRESS: Signature = {
  // A router tells a generic wrapper nothing of the path, so this default is what `req.params` gets.
  types: {
    typeParameters: "Params = Record<string, string>",
    fn: "RequestHandler<Params>",
    args: "Parameters<typeof fn>",
    result: "RequestHandler<Params>",
  },
  imports: [{ local: "RequestHandler", exported: "RequestHandler", specifier: "express", isType: true }],
};

function annotationOf(parameter: t.Node | undefined): t.TSTypeAnnotation | undefined {
  const annotation = t.isIdentifier(parameter) || t.isObjectPattern(parameter) ? parameter.typeAnnotation : undefined;
  return t.isTSTypeAnnotation(annotation) ? annotation : undefined;
}

/** The parameters as a function type lists them. */
function typedList({ tree }: Site, parameters: readonly t.Node[]): string[] {
  return parameters.map((node, index) => {
    const annotation = annotationOf(node);
    const name = t.isIdentifier(node) ? node.name + (node.optional ? "?" : "") : `argument${index + 1}`;
    return `${name}: ${annotation ? tree.textOf(annotation.typeAnnotation) : "unknown"}`;
  });
}

/** The imports that the parameters' types need. Undefined if one has no type, or one that the wrapper cannot see. */
function importsFor({ tree }: Site, parameters: readonly t.Node[], isInOwnFile: boolean): ImportEntry[] | undefined {
  const annotations = parameters.flatMap((node) => annotationOf(node) ?? []);
  const names = annotations.flatMap((annotation) => freeNamesIn(tree, annotation));
  const bindings = [...new Set(names.flatMap((use) => bindingOf(tree, use) ?? []))];
  const imports = bindings.flatMap((binding) => importedBy(binding, tree) ?? []);
  const areSeen = isInOwnFile ? bindings.every(({ scope }) => t.isProgram(scope)) : imports.length === bindings.length;
  return annotations.length === parameters.length && areSeen
    ? imports.map((item) => ({ ...item, isType: true }))
    : undefined;
}

/** The ways to type the wrapper, best first. None where the parameters that the catch reads have no known type. */
export function signaturesFor({ like }: Group, isInOwnFile: boolean): Signature[] {
  if (!isTypeScript(like.tree.path)) return [{ imports: [] }];
  const result = like.isAsync ? "Promise<Result>" : "Result";
  const generic = (constraint: string): NonNullable<Signature["types"]> => ({
    typeParameters: `Args extends ${constraint}, Result`,
    fn: `(...args: Args) => ${result}`,
    args: "Args",
  });
  const all = parametersOf(like);
  const positions = handlerOf(like).parameters.map(({ position }) => position);
  const signatures: Signature[] = like.options.isCompiled && isExpressRoute(like) ? [EXPRESS] : [];
  if (positions.length === 0) return [{ types: generic("unknown[]"), imports: [] }, ...signatures];

  const allImports = importsFor(like, all, isInOwnFile);
  if (allImports) {
    const fn = `(${typedList(like, all).join(", ")}) => ${result}`;
    signatures.unshift({ types: { typeParameters: "Result", fn, args: "Parameters<typeof fn>" }, imports: allImports });
  }
  const isRead = (_node: unknown, index: number): boolean => positions.includes(index);
  const readImports = like.options.isCompiled && importsFor(like, all.filter(isRead), isInOwnFile);
  if (readImports) {
    const leading = typedList(like, all.slice(0, Math.max(...positions) + 1));
    const list = leading.map((item, index) => (isRead(item, index) ? item : item.replace(/:.*/s, ": unknown")));
    const types = { ...generic(`[${list.join(", ")}, ...rest: unknown[]]`), isOpenEnded: true };
    signatures.push({ types, imports: readImports });
  }
  return signatures;
}

/** Whether a wrapper that is typed after `like` surely takes the site's function. */
export function isTypedAlike(site: Site, like: Site): boolean {
  const typesOf = (item: Site): string =>
    String(typedList(item, parametersOf(item)).map((text) => text.replace(/^[\w$]+/, "")));
  return !isTypeScript(site.tree.path) || handlerOf(like).parameters.length === 0 || typesOf(site) === typesOf(like);
}
