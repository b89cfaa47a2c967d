/** An ESLint config, as the README gives it. */
export const ESLINT_CONFIG = `import exceptionHygiene from "eslint-plugin-exception-hygiene";
import { defineConfig } from "eslint/config";

export default defineConfig(exceptionHygiene.configs.recommended);
`;

export const TSCONFIG = {
  compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [], outDir: "out", rootDir: "src" },
  include: ["src"],
};

/** Declares `parseAll`, with one site for wrap-callbacks. `type` annotates its parameter. */
export function parseAll(type = "") {
  return `function parseAll(texts${type}) {
  return texts.map((text) => {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  });
}
`;
}

export const PRINT = 'console.log(JSON.stringify(parseAll(["1", "{"])));\n';
export const PRINTED = "[1,null]\n";
