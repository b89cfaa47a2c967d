import { asTransform, type Transform } from "./common/transform.ts";
import { wrapCallbacks } from "./wrap-callbacks/codemod.ts";

const transform: Transform = asTransform(wrapCallbacks);
export default transform;
