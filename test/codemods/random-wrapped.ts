/** Draws the source of a script whose functions share one handler, in the shapes that make a wrapper hard. */
export function drawWrapped(numbers) {
  const below = (limit) => numbers.next().value % limit;
  const pick = (items) => items[below(items.length)];
  const mostly = (usual, others) => (below(4) > 0 ? usual : pick(others));
  let serial = 0;
  const id = () => ++serial;

  const isAsync = below(2) === 0;
  const read = pick(["1", "near", "a", "b", "b", "this?.label", "arguments.length", "fn"]);
  const ending = pick(["", "return 2;", "throw new TypeError(String($e));", isAsync ? "return await later(0);" : ""]);
  const urgent = mostly("", ["event.preventDefault();"]);

  function site() {
    const name = pick(["e", "error"]);
    const handler = `${urgent} log($e); log([${read}]); ${ending}`.replaceAll("$e", name);
    const odd = ["b = 5;", "const a = 1;", "log(this?.label);", "log(arguments.length);", "var fn = 1;"];
    const steps = [mostly("", odd), `risk(${id()});`, isAsync && below(4) > 0 ? `await later(${id()});` : ""];
    const result = mostly(pick(["", `return risk(${id()}) + 1;`]), [`return later(${id()});`]);
    const body = `{\ntry {\n${steps.join("\n")}\n${result}\n} catch (${name}) {\n${handler}\n}\n}`;
    const list = mostly(pick(["a, b", "a, b, c", "b"]), [`a, b, c, d = risk(${id()})`, "a, [b]", "a, b = 1", "...a"]);
    const keyword = isAsync ? "async " : "";
    const usual = pick([
      `${keyword}(${list}) => ${body}`,
      `${keyword}function (${list}) ${body}`,
      `{ ${keyword}run(${list}) ${body} }`,
    ]);
    const rare = [
      `{ ${keyword}*run(${list}) ${body} }`,
      `{ ${keyword}run(${list}) ${body.replace("risk", "super.valueOf(), risk")} }`,
    ];
    const call = `host.${pick(["call", "call", "map"])}(${mostly(usual, rare)});\n`;
    return mostly(call, [
      `((near) => {\n${call}})(${id()});\n`,
      `early${id()}();\nfunction early${serial}() {\n${call}}\n`,
    ]);
  }

  const sites = Array.from({ length: 1 + below(3) }, site).join("");
  return `${pick(["", '"use strict";\n'])}const near = "top", fn = "outer", a = "no a";\n${sites}`;
}
