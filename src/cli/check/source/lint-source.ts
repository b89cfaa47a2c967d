import path from "node:path";
import { withoutByteOrderMark } from "../../files/encoding.ts";
import { EXTENSIONS, isComponent } from "../../files/kinds.ts";
import type { Engine } from "../engine.ts";
import { cleanResult, withMessages, type Message, type Result } from "../results.ts";
import type { Script } from "./components.ts";
import { refuseDeepNesting } from "../../../../rules/analysis/model/trees/limits.ts";
import type { Dialect } from "./script-tags.ts";

function joined(filePath: string, source: string, parts: readonly Result[]): Result {
  const suppressedMessages = parts.flatMap((part) => part.suppressedMessages);
  const messages = parts.flatMap((part) => part.messages);
  return withMessages(
    { ...cleanResult(filePath), suppressedMessages, ...(messages.length > 0 && { source }) },
    messages,
  );
}

/** What lies around a script is not what the rules saw, so no fix may reach there. */
function keptWithin(scripts: readonly Script[], result: Result): Result {
  const isWithin = ({ fix }: Pick<Message, "fix">): boolean =>
    !fix || scripts.some(({ start, end }) => fix.range[0] >= start && fix.range[1] <= end);
  for (const message of result.messages) {
    if (!isWithin(message)) delete message.fix;
    message.suggestions &&= message.suggestions.filter(isWithin);
  }
  return result;
}

/** Lints any file that `check` takes. The parsers and the rules go by the extension, so each script gets a plain one. */
export async function lintSource(lint: Engine, file: string, source: string): Promise<Result> {
  if (EXTENSIONS.includes(path.extname(file))) return lint(file, source);
  const extension = path.extname(file).toLowerCase();
  const text = withoutByteOrderMark(source);
  if (!isComponent(file)) {
    const name = EXTENSIONS.includes(extension) ? file.slice(0, -extension.length) + extension : `${file}.js`;
    return joined(file, source, [await lint(name, text)]);
  }
  const { codeOf, extensionOf, scriptsOf, shareScope, usesOf } = await import("./components.ts");
  async function lintTogether(scripts: readonly Script[]): Promise<Result> {
    const [name, code] = [file + extensionOf(scripts), codeOf(scripts, text)];
    refuseDeepNesting(code);
    const result = await lint(name, code + usesOf(scripts, text));
    // A syntax error must not be placed in the added line.
    return keptWithin(scripts, result.fatalErrorCount > 0 ? await lint(name, code) : result);
  }
  const scripts = scriptsOf(extension as Dialect, text);
  const whole = shareScope(extension as Dialect, scripts, text) ? await lintTogether(scripts) : undefined;
  if (whole?.fatalErrorCount === 0) return joined(file, source, [whole]);
  // Each may be right by itself, as where both declare one name.
  const parts: Result[] = [];
  for (const script of scripts) parts.push(await lintTogether([script]));
  return joined(file, source, parts);
}
