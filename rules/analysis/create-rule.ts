import { RuleCreator } from "@typescript-eslint/utils/eslint-utils";

export interface RuleDocs {
  readonly requiresTypeChecking?: boolean;
}

// The package has no website; each rule's page ships in it.
export const createRule = RuleCreator<RuleDocs>((name) => `docs/rules/${name}.md`);
