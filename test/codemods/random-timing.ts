/** Draws the source of a script with one awaiting try, whose catch may depend on its microtask or its async context. */
export function drawTiming(numbers) {
  const pick = (items) => items[numbers.next().value % items.length];
  const enter = () => pick(["", "", "", "context.enterWith(7);"]);
  const tried = [enter(), pick(["", "risk(1);"]), "await later(2);", enter(), pick(["", "await later(3);", "log(4);"])];
  const handler = pick(["log(e);", "log(e);", "event.preventDefault();", "outer = 1;", "log(outer);", "return 5;"]);
  return `let outer = 0;
host.${pick(["call", "call", "map"])}(async (a) => {
try {
${tried.join("\n")}
} catch (e) {
${handler}
}
});
log(outer);
outer = 9;
`;
}
