import { asTransform, type Transform } from "./shared/transform.ts";
import { expectThrow } from "./expect-throw/codemod.ts";

const transform: Transform = asTransform(expectThrow);
export default transform;
