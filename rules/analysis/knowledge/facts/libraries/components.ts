// How frameworks put a component together. Read in the source of Vue 3.5 and React 19.3.
import { setOf } from "../set-of.ts";

export const VUE_METHODS = "methods";

/** The options of a Vue component whose functions have the component as `this`. */
export const VUE_FUNCTION_GROUPS = setOf("methods computed watch");

/** The field of a React class whose type is the first argument of `Component<…>`. */
export const REACT_PROPS = "props";

/** Functions whose result is, for a caller, their first argument. */
export const GIVE_THEIR_ARGUMENT = setOf("freeze seal defineComponent markRaw reactive useCallback useEffectEvent");
