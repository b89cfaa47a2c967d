// Assertions that give a promise, which the test has to wait for.
import { setOf } from "../set-of.ts";

/** Source: https://nodejs.org/api/assert.html and https://github.com/avajs/ava/blob/main/docs/03-assertions.md */
export const ASYNC_ASSERTS = setOf("rejects doesNotReject");
export const AVA_ASYNC_ASSERTS = setOf("throwsAsync notThrowsAsync");

/**
 * Links that make a chain from `expect` asynchronous.
 * Source: https://jestjs.io/docs/expect, https://vitest.dev/api/expect and https://www.chaijs.com/plugins/chai-as-promised/
 */
export const ASYNC_LINKS = setOf("resolves rejects poll element eventually rejectedWith");

/** Source: https://playwright.dev/docs/test-assertions */
export const PLAYWRIGHT_MODULES = ["@playwright/test", "playwright/test"];
export const RETRYING_MATCHERS = setOf(`toBeAttached toBeChecked toBeDisabled toBeEditable toBeEmpty toBeEnabled
  toBeFocused toBeHidden toBeInViewport toBeOK toBeVisible toContainClass toContainText toHaveAccessibleDescription
  toHaveAccessibleName toHaveAttribute toHaveClass toHaveCount toHaveCSS toHaveId toHaveJSProperty toHaveRole
  toHaveScreenshot toHaveText toHaveTitle toHaveURL toHaveValue toHaveValues toMatchAriaSnapshot toPass`);
