import { replanWithTypes } from "../codemod/typecheck/replan.ts";
import { serve } from "../pool.ts";

serve((task: Parameters<typeof replanWithTypes>) => replanWithTypes(...task));
