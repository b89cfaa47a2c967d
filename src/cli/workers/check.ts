import { lintBatch } from "../check/batch.ts";
import { serve } from "../pool.ts";

serve(lintBatch);
