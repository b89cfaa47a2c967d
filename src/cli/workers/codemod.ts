export { rewriteFiles as default } from "../codemod/rewrite-file.ts";
