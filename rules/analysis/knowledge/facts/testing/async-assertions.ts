// Assertions that give a promise, which the test has to wait for.
import { setOf } from "../set-of.ts";

/** Source: https://nodejs.org/api/assert.html, and a run of AVA 6.4 */
export const ASYNC_ASSERTS = setOf("rejects doesNotReject");
export const AVA_ASYNC_ASSERTS = setOf("throwsAsync notThrowsAsync");

/** Checked in the source of chai-as-promised 7.1. */
export const CHAI_ASYNC_ASSERTS = setOf("isFulfilled isRejected becomes doesNotBecome");

/**
 * Links that make a chain from `expect` or `should` asynchronous.
 * Source: https://jestjs.io/docs/expect, https://vitest.dev/api/expect and the source of chai-as-promised 7.1
 */
export const ASYNC_LINKS = setOf("resolves rejects eventually rejected rejectedWith fulfilled become");

/** The starts of chains that always are. Source: https://vitest.dev/api/expect, and a run of Jasmine 7.0 */
export const ASYNC_EXPECTS = setOf("expect.poll expect.element expectAsync");

// Checked in the types of Playwright 1.66: each of these gives a promise.
export const PLAYWRIGHT_MODULES = ["@playwright/test", "playwright/test"];
export const PAGE_FIXTURE = "page";
export const PAGE_ACTIONS = setOf(`blur check clear click dblclick dispatchEvent dragAndDrop dragTo fill focus goBack
  goForward goto hover insertText press pressSequentially reload selectOption setChecked setInputFiles tap type uncheck
  waitFor waitForFunction waitForLoadState waitForSelector waitForTimeout waitForURL`);
/** Waits for what an action causes, which code may start just after the action so as not to miss it. */
export const WAITS_FOR_EFFECT = setOf("waitForEvent waitForNavigation waitForRequest waitForResponse");
export const RETRYING_MATCHERS = setOf(`toBeAttached toBeChecked toBeDisabled toBeEditable toBeEmpty toBeEnabled
  toBeFocused toBeHidden toBeInViewport toBeOK toBeVisible toContainClass toContainText toHaveAccessibleDescription
  toHaveAccessibleErrorMessage
  toHaveAccessibleName toHaveAttribute toHaveClass toHaveCount toHaveCSS toHaveId toHaveJSProperty toHaveRole
  toHaveScreenshot toHaveText toHaveTitle toHaveURL toHaveValue toHaveValues toMatchAriaSnapshot toPass`);
