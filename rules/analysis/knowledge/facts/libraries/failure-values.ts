// Clients whose calls are fulfilled when they fail, with the failure in a field of the result.
import { setOf } from "../set-of.ts";

export interface FailingCall {
  readonly modules: RegExp;
  /** How the way from the module to the method ends. */
  readonly path: RegExp;
  /** Whether something is lost if it fails. A read that fails gives `data: null`. */
  readonly isWrite: boolean;
}

const SUPABASE = /^((npm|jsr):|https:\/\/esm\.sh\/)?@supabase\//;

// Run with @supabase/supabase-js 2.45 against a server that answers 400. Read in the source of resend 6.45.
export const GIVE_ERROR: readonly FailingCall[] = [
  { modules: SUPABASE, path: /\.(from\(\)\.(insert|update|upsert|delete|upload|remove)|rpc)$/, isWrite: true },
  { modules: SUPABASE, path: /\.(auth\.(signUp|resetPasswordForEmail)|functions\.invoke)$/, isWrite: true },
  { modules: SUPABASE, path: /\.from\(\)\.select$/, isWrite: false },
  { modules: /^resend$/, path: /\.emails\.send$/, isWrite: true },
];

/** The last steps of those ways, by which a call is picked out before its client is looked up. */
export const AFTER_FROM = setOf("insert update upsert delete upload remove select");
export const OTHER_ENDINGS = setOf("rpc auth.signUp auth.resetPasswordForEmail functions.invoke emails.send");

export const ERROR_FIELDS = ["error", "status", "statusText"];
export const MAKES_IT_THROW = "throwOnError";

export const AWS_MODULE = /^(@aws-sdk\/(client|lib)-|aws-sdk($|\/))/;

/**
 * AWS operations that succeed when some of their entries fail, with the fields that show those.
 * Read in the declarations of @aws-sdk/client-* 3.1178 and later. `batchWrite` is the document client's name.
 */
export const BATCHES: ReadonlyMap<string, readonly string[]> = new Map([
  ["sendMessageBatch", ["Failed", "Successful"]],
  ["deleteMessageBatch", ["Failed", "Successful"]],
  ["changeMessageVisibilityBatch", ["Failed", "Successful"]],
  ["publishBatch", ["Failed", "Successful"]],
  ["batchWriteItem", ["UnprocessedItems"]],
  ["batchWrite", ["UnprocessedItems"]],
  ["putRecords", ["FailedRecordCount", "Records"]],
  ["putRecordBatch", ["FailedPutCount", "RequestResponses"]],
  ["putEvents", ["FailedEntryCount", "Entries"]],
  ["deleteObjects", ["Errors", "Deleted"]],
]);
