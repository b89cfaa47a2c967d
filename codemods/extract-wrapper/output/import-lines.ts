import { isBuiltin } from "node:module";
import type { ModuleKind } from "../../common/output/module-kind.ts";
import type { Style } from "../../common/output/style.ts";
import type { ImportEntry } from "../modules/imported.ts";

function linesFor(entries: readonly ImportEntry[], source: string, kind: ModuleKind, style: Style): string[] {
  const isEsm = kind === "import";
  const isWhole = ({ exported }: ImportEntry): boolean => exported === "*" || (isEsm && exported === "default");
  const lineOf = (names: string, isType: boolean | undefined): string =>
    isEsm ? `import ${isType ? "type " : ""}${names} from ${source}` : `const ${names} = require(${source})`;
  const wholes = entries
    .filter(isWhole)
    .map(({ exported, local, isType }) => lineOf(isEsm && exported === "*" ? `* as ${local}` : local, isType));
  const lists = [false, true].flatMap((isType) => {
    const names = entries
      .filter((entry) => !isWhole(entry) && Boolean(entry.isType) === isType)
      .map(({ exported, local }) => (exported === local ? local : `${exported}${isEsm ? " as" : ":"} ${local}`));
    return names.length > 0 ? lineOf(`{${style.bracePadding}${names.join(", ")}${style.bracePadding}}`, isType) : [];
  });
  return [...wholes, ...lists].map((line) => line + style.semicolon);
}

/** The statements that import `entries`: built-in modules, then the others in the order given. */
export function importLines(entries: readonly ImportEntry[], kind: ModuleKind, style: Style): string[] {
  const { quote } = style;
  const specifiers = [...new Set(entries.map(({ specifier }) => specifier))];
  return specifiers
    .sort((a, b) => Number(isBuiltin(b)) - Number(isBuiltin(a)))
    .flatMap((specifier) => {
      const source = quote + specifier.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
      const own = entries.filter((entry) => entry.specifier === specifier);
      return linesFor(own, source, kind, style);
    });
}
