// Files that must not gain an import of the runtime.
import * as t from "@babel/types";
import { dependsOn, pathInPackage } from "../project.ts";
import { loadedModule } from "../syntax/nodes.ts";
import { remembered, type Tree } from "../syntax/tree.ts";

const SAYS_GENERATED = [
  /@generated|\b(auto(matically)?|machine)[- ]?generated\b|\bgenerated automatically\b/i,
  /\b(file|code|module) (is|was|has been) (\w+ly )?(generated|(trans|com)piled|built from)\b/i,
  /^\W*(code )?(generated|(trans|com)piled) (by|from|with|using|file|code|output)\b/im,
  /\b(do not|don['’]t|never|(must|should) not be|not meant to be) (\w+ly |hand-)?(edit|modif|change this file)/i,
  /\b(changes|edits|modifications)\b.*\b(will|may) be (lost|overwritten)\b/i,
];

export const isGenerated = remembered((tree: Tree): boolean => {
  const header = tree.commentsIn({ start: 0, end: tree.program.body[0]?.start });
  const hasSourceMap = /^[#@] sourceMappingURL=/.test(tree.comments.at(-1)?.value ?? "");
  const saysSo = header.some(({ value }) => SAYS_GENERATED.some((pattern) => pattern.test(value)));
  return saysSo || hasSourceMap || /\.min\.\w+$/.test(tree.path);
});

const RENDERER_EXPORTS = /^(contextBridge|ipcRenderer|webFrame|webUtils)$/;

/** Electron sandboxes a preload script by default, and its `require` then knows no packages. */
export const isElectronPreload = remembered((tree: Tree): boolean => {
  const isNamedSo = /preload[^\\/]*([\\/][^\\/]+)?$/i.test(tree.path);
  if (!tree.nodes.some((node) => /^electron(\/|$)/.test(loadedModule(node)?.value ?? ""))) {
    return isNamedSo && dependsOn(tree.path, "electron");
  }
  return isNamedSo || tree.nodes.some((node) => t.isIdentifier(node) && RENDERER_EXPORTS.test(node.name));
});

const TEST_PATH = /(^|\/)(__tests__|__mocks__|tests?|specs?|e2e|cypress)\/|(^|[/._-])(test|spec|cy)\.\w+$/;

export const isTestFile = remembered((tree: Tree): boolean => TEST_PATH.test(pathInPackage(tree.path)));
