import path from "node:path";
import { withoutByteOrderMark } from "../../files/encoding.ts";
import { COMPONENT_EXTENSIONS, EXTENSIONS } from "../../files/kinds.ts";
import type { Engine } from "../engine.ts";
import { cleanResult, withMessages, type Result } from "../results.ts";

function joined(filePath: string, source: string, parts: readonly Result[]): Result {
  const suppressedMessages = parts.flatMap((part) => part.suppressedMessages);
  const messages = parts.flatMap((part) => part.messages);
  return withMessages(
    { ...cleanResult(filePath), suppressedMessages, ...(messages.length > 0 && { source }) },
    messages,
  );
}

/** Lints any file that `check` takes. The parsers and the rules go by the extension, so each script gets a plain one. */
export async function lintSource(lint: Engine, file: string, source: string): Promise<Result> {
  if (EXTENSIONS.includes(path.extname(file))) return lint(file, source);
  const extension = path.extname(file).toLowerCase();
  const text = withoutByteOrderMark(source);
  if (!COMPONENT_EXTENSIONS.includes(extension)) {
    const name = EXTENSIONS.includes(extension) ? file.slice(0, -extension.length) + extension : `${file}.js`;
    return joined(file, source, [await lint(name, text)]);
  }
  const { codeOf, scriptsOf } = await import("./components.ts");
  const parts: Result[] = [];
  for (const script of scriptsOf(extension, text))
    parts.push(await lint(file + script.extension, codeOf(script, text)));
  return joined(file, source, parts);
}
