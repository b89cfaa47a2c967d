// What names and comments suggest about waiting for a promise.

/** Functions whose promise only lets time pass. */
export const ONLY_WAITS =
  /^_?(sleep|delay|pause|wait|tick|nextTick|settled|timeout|setTimeout|setImmediate|yield\w*|(next|wait|waitFor)(Animation)?Frame|idle)$/i;

/** Functions that reach the network or the disk. */
export const GOES_OUTSIDE =
  /^[_$]?(fetch|request|query|save|upload|download|import|send|submit|post|connect|login|(read|write)File)([A-Z_]|$)/;

/** Functions whose caller relies on their having been done. */
export const CHANGES_DATA =
  /^_?(save|write|insert|upsert|store|persist|commit|create|send|publish|delete|drop|destroy|purge)([A-Z_]|$)/;

export const REQUEST_NAME = /^_?(req|request)$/;

export const FETCHES = /^_?fetch$/;

/** A comment which says that a promise is left alone on purpose. */
export const SAYS_NOT_AWAITED =
  /(\b(not|no|never|without|dont)|n't)( \w+){0,3} (await|wait|block)|\b(background|unawaited|non.?blocking|in parallel|asynchronously|intentional|deliberate|on purpose)/i;

/** Functions that deal with a failure, which nobody means to wait for. */
export const ANSWERS_FAILURE = /^_?(fail|abort|(handle|on|report|show)\w*(Error|Failure))$/;

/** Targets that stand for a page's frame or window. */
export const FRAME_NAME = /(frame|window|win|popup)$/i;

/** Helpers of a test that fail it. */
export const CHECKS_IN_TEST = /^(assert|expect|verify|check|should|has)([A-Z]|$)/;
