import fs from "node:fs";
import path from "node:path";

export const EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"];
const COMPONENT_EXTENSIONS = [".vue", ".svelte", ".astro"];

/** Source that neither command reads. */
const FOREIGN_EXTENSIONS = [".coffee", ".es6", ".gjs", ".gts", ".marko", ".riot"];

const SHEBANG = /^\uFEFF?#!(.*[/ \t])?(node(js)?[\d.]*|bun|deno|tsx|zx|(ts|babel|vite)-node(-\w+)?)[\s\0]/;

/** The files that a command takes. */
export interface Kinds {
  readonly extensions: readonly string[];
  /** Whether it also takes these in upper case, and a script whose shebang names a JavaScript runtime. */
  readonly takesAnyName: boolean;
}

export const PLAIN_KINDS: Kinds = { extensions: EXTENSIONS, takesAnyName: false };
export const CHECKED_KINDS: Kinds = { extensions: [...EXTENSIONS, ...COMPONENT_EXTENSIONS], takesAnyName: true };

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/i.test(file);
}

export function isComponent(file: string): boolean {
  return COMPONENT_EXTENSIONS.includes(path.extname(file).toLowerCase());
}

export function isOfKind(file: string, { extensions, takesAnyName }: Kinds): boolean {
  const extension = path.extname(file);
  return extensions.includes(takesAnyName ? extension.toLowerCase() : extension) && !isDeclarationFile(file);
}

export function hasNodeShebang(file: string): boolean {
  const head = Buffer.alloc(256);
  try {
    const descriptor = fs.openSync(file, "r");
    try {
      fs.readSync(descriptor, head);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    // Nothing says that a file without an extension, which cannot be read, is source.
    return false;
  }
  return SHEBANG.test(String(head));
}

/** Whether a search takes a file that it comes upon. */
export function isTaken(file: string, kinds: Kinds): boolean {
  return isOfKind(file, kinds) || (kinds.takesAnyName && path.extname(file) === "" && hasNodeShebang(file));
}

/** Whether a name may be that of source, in any language that compiles to JavaScript. */
export function mayBeSource(file: string): boolean {
  const extension = path.extname(file).toLowerCase();
  return extension === "" || FOREIGN_EXTENSIONS.includes(extension) || isOfKind(file, CHECKED_KINDS);
}
