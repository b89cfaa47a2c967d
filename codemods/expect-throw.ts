import { asTransform, type Transform } from "./common/transform.ts";
import { expectThrow } from "./expect-throw/codemod.ts";

const transform: Transform = asTransform(expectThrow);
export default transform;
