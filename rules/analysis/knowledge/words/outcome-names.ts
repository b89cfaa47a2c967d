// What names suggest about telling a success from a failure.
import { setOf } from "../facts/set-of.ts";

/** Fields by which the body of a response says that the request failed. */
export const OUTCOME_FIELD = /^(ok|success|status|statusCode|code|err(ors?)?([_A-Z]\w*|code|msg)?)$/;

/** Calls that find out that a body has another shape. */
export const VALIDATES = /^(parse|safeParse|validate|assert|check|decode|is)(Async|[A-Z]\w*)?$/;

export const LOCAL_URL_NAME = /(data|blob|object)_?ur[li]|base64/i;

/** The address of a file that is deployed with the code. */
export const ASSET_URL = /(^|[^/])\/[\w.-]+\.[a-z]\w{1,4}$/;

export const RESPONSE_NAME = /^_?(res|resp|response|reply)$/;

/** Middleware's continuation. It catches what later handlers throw. */
export const NEXT_HANDLER = "next";

/** Results that a callback is given after a failure too. */
export const GIVEN_ON_FAILURE = setOf("stdout stderr");

/** Calls that show the user a notice, as `toast.error`, `setToastApiError` and `showSuccessMessage` do. */
export const SHOWS_NOTICE = /toast|snack|notif|alert|flash|^message\.|^show/i;
export const NOTICE_OF_FAILURE = /error|fail|danger/i;
export const NOTICE_OF_SUCCESS = /success/i;
export const NOTICE_KIND = setOf("type variant severity status kind intent");

/** What handlers call their error, and what old code calls `this`. */
export const CAUGHT_NAMES = setOf("e ex err error");
export const THIS_ALIASES = setOf("self that _this me");
