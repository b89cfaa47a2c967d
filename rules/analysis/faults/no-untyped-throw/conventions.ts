// Values that are no Errors, and that a project raises throughout.
import { TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { oncePerFile, type File } from "../../model/handlers/file.ts";
import { countIn, sourcesWith } from "../../model/project/search.ts";
import { memoize } from "../../model/syntax/memoize.ts";
import { isCall, lastName, type Node } from "../../model/syntax/nodes.ts";

/** A convention takes this many places, and this share of all that raise a new value. Fewer are strays. */
const LEAST_PLACES = 10;
const LEAST_SHARE = 0.1;

const RAISES = String.raw`\b(?:throw\s+|reject\(\s*)`;
const TEXT = "[\"'`]";
const ANYTHING_NEW = String.raw`(?:new\b|[{"'\x60])`;

/** How the source of a value of the same kind starts. */
function openingOf(value: Node): string {
  if (value.type === "ObjectExpression") return String.raw`\{`;
  const name = isCall(value) ? lastName(value.callee) : "";
  if (!/^\w+$/.test(name) || /^(toString|String|stringify)$/.test(name)) return TEXT;
  return String.raw`(?:new\s+)?(?:[\w$]+\.)*${name}\(`;
}

const countsFor = oncePerFile((file: File) =>
  memoize((opening: string): number => {
    const pattern = RAISES + opening;
    const sources = new Set([...sourcesWith("throw", file), ...sourcesWith("reject(", file)]);
    if (sources.size === 0) return file.sourceCode.text.match(new RegExp(pattern, "g"))?.length ?? 0;
    const shipped = [...sources].filter(({ relative }) => !TEST_PATH.test(relative));
    return shipped.reduce((sum, source) => sum + countIn(source, pattern), 0);
  }),
);

/** Whether the package raises values of this kind so often that its handlers must be written for them. */
export function isConvention(value: Node, file: File): boolean {
  const count = countsFor(file);
  const places = count(openingOf(value));
  return places >= LEAST_PLACES && places >= LEAST_SHARE * count(ANYTHING_NEW);
}
