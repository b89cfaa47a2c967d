export { lintBatch as default } from "../check/batch.ts";
