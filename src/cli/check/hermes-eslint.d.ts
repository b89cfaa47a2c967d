declare module "hermes-eslint" {
  const parser: import("eslint").Linter.Parser;
  export default parser;
}
