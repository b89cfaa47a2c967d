import { cases } from "../../../../harness.ts";

const unmarked = (list) => list.map((code) => code.replace(/[«»]/g, ""));

const expected = [
  "try { file = createRequire(path.resolve(root, 'x')).resolve(name); } «catch» { file = null; }",
  "const load = createRequire(root); try { plugin = load(name); } «catch» { plugin = null; }",
  "try { git = await which('git'); } «catch» { git = null; }",
  "try { git = execSync('git --version').toString().trim(); } «catch» { git = null; }",
  "try { await spawn(binary, ['--version']); } «catch» { offerInstall(); }",
  "try { route = decode_path(text); } «catch» { route = null; }",
  "function tryRead() { try { return read(); } «catch» { return null; } }",
  "const readOrNull = () => read().catch(«() =>» null);",
  "class A { readIfExists() { try { return read(); } «catch» { return; } } }",
  "if (!response.ok) fail(await response.json().catch(«() =>» ({})));",
  "if (response.ok) show(); else { try { detail = await response.text(); } «catch» { detail = ''; } }",
];
cases("no-swallowed-error", "expected failures", unmarked(expected));
cases("no-swallowed-error", "expected failures, with allowProbes: false", expected, {
  options: { allowProbes: false },
});

cases("no-swallowed-error", "failures that only look expected", [
  "try { file = container.resolve(name); } «catch» { file = null; }",
  "try { execSync('npm version patch'); } «catch» { reset(); }",
  "function tryRead() { try { return read(); } «catch» { return []; } }",
  "function trySync() { for (const job of jobs) try { run(job); } «catch» { return null; } }",
  "function safety() { try { return read(); } «catch» { return null; } }",
  "if (response.ok) show(await response.json().catch(«() =>» ({})));",
  "if (!other.ok) show(await response.json().catch(«() =>» ({})));",
]);

cases("no-swallowed-error", "a mode that puts up with failure", [
  "try { check(); } catch (e) { if (!options.force) throw e; }",
  "try { check(); } catch (e) { if (parser.loose) skip(); else throw e; }",
]);

const body = "{ try { return read(); } «catch» { return null; } }";
const explained = [
  `/** @returns {string | null} the text, or \`null\` if it cannot be read */\nexport function text() ${body}`,
  `// Gives the text, and falls back to\n// nothing when reading fails.\nconst text = () => ${body};`,
  `class A {\n/** Reads it. Never throws. */\ntext() ${body} }`,
  "const latest = await ask().catch(«() =>» null);\n// If the registry failed, give up.\nif (!latest) stop();",
];
cases("no-swallowed-error", "reasons on the function or below", unmarked(explained));
cases("no-swallowed-error", "such reasons, with allowReason: false", explained, { options: { allowReason: false } });

cases("no-swallowed-error", "function comments that are no reason", [
  `/** Reads the text. */\nfunction text() ${body}`,
  `/** Throws if the name is invalid. */\nfunction text() ${body}`,
  `/** @returns the text, or null if there is none */\nfunction text() ${body}`,
  `// TODO return null only if parsing fails\nfunction text() ${body}`,
  `// Best effort.\n\nfunction text() ${body}`,
  `/** Null if it cannot be read. */\nfunction text() { save().catch(«() =>» 0); ${body} }`,
]);

cases("no-empty-catch", "reasons on the function or below", [
  "/** Closes it, ignoring any errors. */\nfunction close() { try { end(); } catch {} }",
  "try { fast(); } catch {}\n// If that fails, the slow way still works.\nslow();",
  "/** Closes it. */\nfunction close() { try { end(); } «catch» {} }",
  "try { fast(); } «catch» {}\n// If this fails, stop.\nslow();",
]);

const accounts = [
  "try { load(); } catch (e) { throw «new Error»(`No plugin: ${e.stack}`); }",
  "try { load(); } catch (e) { const text = 'No plugin: ' + (e.stack || e); throw «new LoadError»(text); }",
  "try { build(); } catch ({ stderr }) { throw «new Error»(`No build: ${stderr}`); }",
  "which('git').catch((e) => { log(e); throw «new Error»('Install git'); });",
  "try { new Headers({ location }); } catch { throw «new Error»('Bad location'); }",
];
cases("preserve-cause", "errors that say enough", unmarked(accounts));
cases("preserve-cause", "such errors, with allowTranslation: false", accounts, {
  options: { allowTranslation: false },
});
cases("preserve-cause", "less than the whole stack", [
  "try { load(); } catch (e) { throw «new Error»(e.stack.split('at')[0]); }",
  "try { load(); } catch (e) { throw «new Error»(e.message + other.stack); }",
  "try { load(); } catch (e) { throw «new Error»(e.stack ? e.message : 'failed'); }",
]);

cases("no-unsafe-finally", "an earlier error", [
  "try { load(); } catch (e) { try { undo(); } finally { throw e; } }",
  "try { load(); } catch (e) { try { undo(); } finally { «throw other;» } }",
]);

cases("no-useless-catch", "a try that is there for bundlers", [
  "// Keeps it out of the bundle.\ntry { watcher = await import(name); } catch (e) { throw e; }",
  "try { watcher = require(name); } «catch (e)» { throw e; }",
  "// Load it.\ntry { load(); } «catch (e)» { throw e; }",
]);
