import { printable } from "../../output.ts";
import type { Result } from "../results.ts";

export async function formatStylish(results: readonly Result[]): Promise<string> {
  const shown = results
    .filter(({ messages }) => messages.length > 0)
    .map((result) => ({
      ...result,
      filePath: printable(result.filePath),
      messages: result.messages.map((item) => ({
        ...item,
        message: printable(item.message),
        ruleId: item.ruleId && printable(item.ruleId),
      })),
    }));
  if (shown.length === 0) return "";
  const { createESLint } = await import("../engine.ts");
  const formatter = await (await createESLint()).loadFormatter("stylish");
  return `${await formatter.format(shown)}\n`;
}
