import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { ESLintUtils, TSESLint } from "@typescript-eslint/utils";
import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";
import { isLeftToStrict } from "../model/environment/is-production-code.ts";
import { onFile, type Check, type Order } from "../model/handlers/file.ts";
import { addLeads, type Leads } from "../model/handlers/which-rules-apply.ts";
import { claims, notingReports } from "./already-reported.ts";
import { isForStrict } from "./shapes.ts";
import { isPeerSilenced } from "../model/syntax/silenced-peers.ts";
import type { Report } from "./report-option.ts";
import { withReport } from "./with-report.ts";

interface RuleDocs {
  readonly requiresTypeChecking?: boolean;
}

// The package has no website; each rule's page ships in it. It finds its own root by name, from any of its builds.
const manifest = pathToFileURL(createRequire(import.meta.url).resolve("eslint-plugin-exception-hygiene/package.json"));
const createNamedRule = RuleCreator<RuleDocs>((name) => new URL(`docs/rules/${name}.md`, manifest).href);

type Context<Options extends readonly unknown[], Id extends string> = Readonly<TSESLint.RuleContext<Id, Options>>;

interface Definition<Options extends readonly unknown[], Id extends string, Made> extends Pick<
  ESLintUtils.RuleWithMetaAndName<Options, Id, RuleDocs>,
  "name" | "meta"
> {
  create(context: Context<Options, Id>, options: Readonly<Options>): Made;
}

type Rule<Options extends readonly unknown[], Id extends string> = TSESLint.RuleModule<Id, Options, RuleDocs>;

/** RuleCreator's own way deep-clones the defaults for every file, which costs more than most of these rules do. */
function optionsOf<Options extends readonly unknown[]>(given: Options, defaults: Options | undefined): Options {
  const merged: readonly unknown[] = defaults ? [{ ...(defaults[0] as object), ...(given[0] as object) }] : [];
  return merged as Options;
}

/** The context, less the shapes for `strict` and the reports for which a peer's rule is off. `report: "all"` keeps both. */
function holdingBack<Options extends readonly unknown[], Id extends string>(
  context: Context<Options, Id>,
  name: string,
  [options]: Options,
): Context<Options, Id> {
  const wanted = (options as { report?: Report } | undefined)?.report;
  if (wanted === "all") return context;
  const report: typeof context.report = (descriptor) => {
    if (wanted === "harmful" && isForStrict(name, descriptor.messageId)) return;
    const place = descriptor.loc ?? ("node" in descriptor ? descriptor.node.loc : undefined);
    const point = place && "start" in place ? place.start : place;
    if (!point || !isPeerSilenced(name, point, context.sourceCode)) context.report(descriptor);
  };
  return withReport(context, report);
}

function ruleOf<Options extends readonly unknown[], Id extends string>(
  { name, meta }: Definition<Options, Id, unknown>,
  listen: (context: Context<Options, Id>) => TSESLint.RuleListener,
): Rule<Options, Id> {
  return {
    ...createNamedRule<Options, Id>({ name, meta, create: () => ({}) }),
    create(context) {
      if (claims.size > 0) claims.clear();
      return listen(context);
    },
  };
}

/** A rule that listens to the linter's walk itself. */
export function createRule<Options extends readonly unknown[], Id extends string>(
  definition: Definition<Options, Id, TSESLint.RuleListener>,
): Rule<Options, Id> {
  return ruleOf(definition, (context) => {
    const options = optionsOf(context.options, definition.meta.defaultOptions);
    return definition.create(holdingBack(context, definition.name, options), options);
  });
}

/** A rule that checks a whole file after the walk. Its `create` is called only for a file that has one of its leads. */
export function createFileRule<Options extends readonly unknown[], Id extends string>(
  definition: Definition<Options, Id, Check> & { readonly leads: Leads; readonly order?: Order },
): Rule<Options, Id> {
  const { name, meta, order } = definition;
  const rule = addLeads(definition.leads);
  return ruleOf(definition, (context) => {
    const check: Check = (file) => {
      const options = optionsOf(context.options, meta.defaultOptions);
      const isLenient = (options[0] as { report?: Report } | undefined)?.report === "harmful";
      if (isLenient && isLeftToStrict(context, file)) return;
      definition.create(holdingBack(notingReports(context, file), name, options), options)(file);
    };
    return onFile(context, rule, check, order);
  });
}
