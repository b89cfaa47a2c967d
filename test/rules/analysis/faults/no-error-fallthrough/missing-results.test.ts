import { cases } from "../../../harness.ts";

const afterTry = (handler, rest, start = "let user;") =>
  `async function f() { ${start} try { user = await load(); } catch (error) { ${handler} } ${rest} }`;

cases(
  "no-error-fallthrough",
  "a read from the result after a handler that only logs",
  [
    afterTry("«log.error(error)»;", "return user.name;"),
    afterTry("«log.error(error)»;", "if (user.isAdmin) greet();"),
    afterTry("log.error(error);", "return user?.name;"),
    afterTry("log.error(error);", "return user && user.name;"),
    afterTry("log.error(error);", "if (!user) return; greet(user.name);"),
    afterTry("log.error(error);", "if (offline) return; greet(user.name);"),
    afterTry("log.error(error);", "if (ready) greet(user.name);"),
    afterTry("log.error(error); return;", "return user.name;"),
    afterTry("log.error(error); user = guest;", "return user.name;"),
    afterTry("log.error(error);", "return user.name;", "let user = guest;"),
    "async function f() { const user = await load().catch((error) => «log.error(error)»); return user.name; }",
    "async function f() { const user = await load().catch((error) => recover(error)); return user.name; }",
    "load((error, user) => { if (error) «console.error(error)»; greet(user.name); });",
    "load((error, user) => { if (error) console.error(error); else greet(user.name); });",
    "load((error, user) => { if (error) return console.error(error); greet(user.name); });",
    "exec(command, (error, stdout) => { if (error) console.error(error); show(stdout.trim()); });",
  ],
  { options: { report: "harmful" } },
);
