const PARAMETERS = ["a", "a, b", "a, b", "a, b, c, d, f", "a, b = risk(90)", "a, { b }", "a, ...b", "a, [b] = []"];

/** Draws the source of a script that calls a callback full of try/catch. `log` and `risk` record its side effects. */
export function drawProgram(numbers) {
  const below = (limit) => numbers.next().value % limit;
  const pick = (items) => items[below(items.length)];
  const pickCall = (makers) => pick(makers.filter(Boolean))();
  let serial = 0;
  const id = () => ++serial;

  // Few programs would suit the wrapper form by chance.
  const isPlain = below(3) === 0;
  const unlessPlain = (plain, items) => (isPlain ? plain : pick(items));
  const isAsync = below(5) < 2;
  const shape = unlessPlain(pick(["arrow", "function"]), ["arrow", "function", "named", "method", "generator"]);
  const isGenerator = shape === "generator";
  const parameters = unlessPlain("a, b", PARAMETERS);
  const end = pick([";\n", "\n"]);

  const value = (scope) =>
    pickCall([
      () => `risk(${id()})`,
      () => `risk(${id()})`,
      () => pick(["0", "null", "undefined", '"text"', "[]", "{ one: 1 }", "`two\n    lines`", "(1, 2)"]),
      () => pick(["a", "typeof b", "outer", "typeof v", "typeof hoisted", "attempt"]),
      () => pick(["this?.label", "arguments.length", "arguments[0]", "typeof new.target"]),
      () => `later(${id()})`,
      shape === "named" && (() => "self.name + self.length"),
      shape === "method" && (() => "super.toString === undefined"),
      scope.caught && (() => "String(e)"),
      isAsync && (() => `await later(${id()})`),
      isAsync && (() => `await later(${id()})`),
    ]);

  const block = (scope, most = 3) =>
    `{\n${Array.from({ length: below(most + 1) }, () => statement({ ...scope, depth: scope.depth + 1 })).join("")}}`;
  const ending = (text, last) => `${text.slice(0, -1)}${last}${end}}`;

  function tryCatch(scope) {
    const caught = { ...scope, caught: true };
    const tried = pickCall([
      () => ending(block(scope, 2), `log(${value(scope)})`),
      () => ending(block(scope, 1), `return ${value(scope)}`),
      () => ending(block(scope, 0), pick(['eval("var v = 7")', "var v = 8", `log(${value(scope)})`])),
      isAsync && (() => ending(block(scope, 1), `${pick(["", "return "])}await later(risk(${id()}))`)),
      () => `{\nrisk(${id()})${end}${block(scope).slice(2)}`,
    ]);
    const handler = pickCall([
      () => `(e) ${block(caught)}`,
      () => `(e) ${ending(block(caught, 1), `return ${value(caught)}`)}`,
      () => `${block(scope)}`,
      () => `{ return ${pick([value(scope), "null"])} }`,
      () => `({ message: e }) ${block(caught)}`,
      () => `(e) { throw new ${pick(["Error", "Custom"])}("wrapped", ${pick(["{ cause: e }", "{}"])}) }`,
      () =>
        `(e) { if (e instanceof ${pick(["TypeError", "Custom", isAsync ? "Error" : "Late"])}) ${block(caught)} else throw e }`,
      () => `(e) { if (e instanceof TypeError) ${block(caught)}\nthrow e }`,
      () => `(e) { if (!(e instanceof Custom)) throw e;\n${block(caught).slice(1)}`,
    ]);
    return `try ${tried} catch ${handler}${below(12) === 0 ? ` finally ${block(scope)}` : ""}\n`;
  }

  function assignment(scope) {
    const name = `x${id()}`;
    const recovered = pick([`${name} = ${value(scope)}`, `log(${name}); ${name} = 1`, 'throw "again"']);
    const after = unlessPlain("", ["", `${name} = [${name}];`]);
    return `${pick(["let", "var"])} ${name}${end}try { ${name} = ${value(scope)} } catch { ${recovered} }\n${after}log(${name})${end}`;
  }

  function statement(scope) {
    const nests = scope.depth < 3;
    const simple = (text) => () => (typeof text === "function" ? text() : text) + end;
    return pickCall([
      simple(() => `log(${value(scope)})`),
      simple(() => `log(${value(scope)})`),
      simple(() => `${pick(["a", "outer"])} = ${value(scope)}`),
      simple(() => `if (coin(${id()})) return ${pick(["", value(scope)])}`),
      simple(() => `var v = ${pick([value(scope), "(v ?? 0) + 1"])}`),
      simple(() =>
        pick(["function hoisted() {}", 'eval("var v = 7")', "const a = 5", "// a comment", ";[1].map(log)"]),
      ),
      isAsync && simple(() => `if (coin(${id()})) await later(${id()})`),
      isAsync && simple(() => `await later(${pick([id(), `risk(${id()})`])})`),
      isAsync && simple(() => pick([`context.enterWith(${id()})`, "event.preventDefault()"])),
      isGenerator && simple(() => `yield ${id()}`),
      scope.inLoop && simple(() => `if (coin(${id()})) ${pick(["break", "continue"])}`),
      nests && (() => tryCatch(scope)),
      nests && (() => assignment(scope)),
      nests && (() => `if (coin(${id()})) ${tryCatch(scope)}`),
      nests &&
        (() => `for (const turn of [1, 2]) {\n${tryCatch({ depth: scope.depth + 1, inLoop: true })}log(turn)\n}\n`),
    ]);
  }

  const top = { depth: 1 };
  const before = unlessPlain("", ["", "", statement(top)]);
  const after = pick(["", "", statement(top), "[typeof v, typeof hoisted, a].forEach((item) => log(item))\n"]);
  const code = `{\n${unlessPlain("", ["", "", '"use strict";\n'])}${before}${tryCatch(top)}${after}}`;
  const prefix = isAsync ? "async " : "";
  const callback = {
    arrow: `${prefix}(${parameters}) => ${code}`,
    function: `${prefix}function (${parameters}) ${code}`,
    named: `${prefix}function self(${parameters}) ${code}`,
    method: `{ ${prefix}run(${parameters}) ${code} }`,
    generator: `${prefix}function* (${parameters}) ${code}`,
  }[shape];
  return `${pick(["", '"use strict";\n'])}class Custom extends Error { constructor(message) { super(message); } }
const attempt = "taken";
let outer = 0;
(function () { return host.${unlessPlain("map", ["map", "map", "call", "evaluate"])}(${callback}); })("outer argument");
class Late extends Error {}
`;
}
