/** Draws the source of a script whose callbacks repeat a handler, among variables that make sharing it hard. */
export function drawRepeats(numbers) {
  const below = (limit) => numbers.next().value % limit;
  const pick = (items) => items[below(items.length)];
  const mostly = (usual, others) => (below(4) > 0 ? usual : pick(others));
  let serial = 0;
  const id = () => ++serial;

  const read = pick([
    "near",
    "near",
    "near",
    "a",
    "a, near",
    "1",
    "late",
    "this?.label",
    "typeof arguments[1]",
    "hoisted",
  ]);
  const ending = pick([
    "log(0);",
    "log(0);",
    "return log(2);",
    "throw new TypeError(String($e));",
    "return { failed: 1 };",
  ]);
  const handler = () => {
    const name = pick(["e", "error", "problem"]);
    const code = `log($e);\nlog([${mostly(read, [read, read, "b", "near + 1"])}]);\nlog({\nstep: 1,\n});\n${ending}`;
    return `catch (${name}) {\n${code.replaceAll("$e", name)}\n}`;
  };

  function site() {
    const isAsync = below(3) === 0;
    const steps = [`risk(${id()});`, mostly(pick(["log(b);", "change();"]), ["a = 5;"]), `log(risk(${id()}));`];
    if (isAsync) steps.splice(1 + below(3), 0, `await later(${id()});`);
    if (below(3) === 0) steps.push(`return ${id()};`);
    const before = mostly("", ["log(a);\n", `const near = ${id()};\n`, "{ function hoisted() {} }\n"]);
    const code = `{\n${before}try {\n${steps.join("\n")}\n} ${handler()}\n}`;
    const callback = mostly(`(a, b) => ${code}`, [`function (a, b) ${code}`]);
    return `host.${pick(["map", "call"])}(${isAsync ? "async " : ""}${callback});\n`;
  }

  const sites = () => Array.from({ length: 1 + below(3) }, site).join("");
  const scope = (index) =>
    pick([
      () => sites(),
      () => `((near) => {\n${sites()}})(${id()});\n`,
      () => `{\nconst near = ${id()};\n${sites()}const late = ${id()};\n}\n`,
      () => `{\nlet near = ${id()};\nconst change = () => near++;\n${sites()}}\n`,
      () => `((near, change = () => near++) => {\n${sites()}})(${id()});\n`,
      () => `for (const near of [1, 2]) {\n${sites()}}\n`,
      () => `early${index}();\nlog(1);\nfunction early${index}() {\n${sites()}}\n`,
    ])();
  const scopes = Array.from({ length: 2 + below(2) }, (_, index) => scope(index)).join("");
  return `${pick(["", '"use strict";\n'])}let near = "top", late = "top", hoisted = "top";
const change = () => (near += "!");
${below(3) > 0 ? scopes : `(function () {\n${scopes}})("outer argument");\n`}`;
}
