import { asTransform, type Transform } from "./shared/transform.ts";
import { wrapCallbacks } from "./wrap-callbacks/codemod.ts";

const transform: Transform = asTransform(wrapCallbacks);
export default transform;
