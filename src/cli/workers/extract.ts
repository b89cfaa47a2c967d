import { planTask } from "../codemod/extract/plan.ts";
import { serve } from "../pool.ts";

serve(planTask);
