import { rewriteFiles } from "../codemod/rewrite-file.ts";
import { serve } from "../pool.ts";

serve(rewriteFiles);
