// Who looks at the promise that a callback returns.
import { setOf } from "../set-of.ts";

/** A server that calls a request's handler and drops what it returns. */
export interface Server {
  readonly module: string;
  readonly source: string;
  /** The names of its types for a handler. */
  readonly types: readonly string[];
  /** The first major version that passes a rejection to its error handler. */
  readonly catchesSince?: number;
  /** Packages that make earlier versions do so. */
  readonly patches?: readonly string[];
  /** A package that depends on it, and the first major version of that to bring one which catches. */
  readonly broughtBy?: { readonly module: string; readonly since: number };
}

// Run with express 4.22 and 5.3, connect 3.7 and polka 0.5. Read in express-async-errors 3.1 and @nestjs/platform-express 11.2.
export const SERVERS: readonly Server[] = [
  {
    module: "express",
    source: "https://expressjs.com/en/guide/error-handling.html",
    // A handler that only has Express's type is often wrapped where it is registered.
    types: [],
    catchesSince: 5,
    // express-promise-router 4.1 wraps only the routers that it makes itself.
    patches: ["express-async-errors"],
    broughtBy: { module: "@nestjs/platform-express", since: 11 },
  },
  {
    module: "connect",
    source: "https://github.com/senchalabs/connect",
    types: ["Connect.NextHandleFunction", "Connect.SimpleHandleFunction", "NextHandleFunction", "SimpleHandleFunction"],
  },
  // Version 1 sees a rejection only if every middleware before it returns what `next()` gives.
  { module: "polka", source: "https://github.com/lukeed/polka/issues/164", types: ["polka.Middleware"] },
];

/**
 * Servers and routers that answer a handler's rejection themselves. Run with fastify 5.12, koa 3.3, hono 4.13,
 * @hapi/hapi 21.4, elysia 1.4 and express-promise-router 4.1. Read in the source of restify 11.1.
 */
export const CATCHING_SERVERS = ["fastify", "koa", "hono", "@hapi/hapi", "restify", "elysia", "express-promise-router"];

/** `CronJob` drops the promise of its callback in cron 3.5, and logs its rejection in 4.4. Checked in their source. */
export const CRON = { module: "cron", maker: "CronJob", catchesSince: 4 };

/** The methods by which those servers take a handler. */
export const ROUTE_METHODS = setOf("use all get post put patch delete head options");

/** The property under which Vite's servers keep their Connect app. Read in the types of Vite 8.4. */
export const CONNECT_PROPERTY = "middlewares";

/** Source: https://nodejs.org/api/http.html, and the same for https, http2, net and tls. */
export const MAKE_SERVERS = setOf("createServer createSecureServer");
export const SERVER_MODULES = setOf("http https http2 net tls");

/**
 * Packages whose `on` waits for a listener and passes on its rejection. Run with emittery 1.2, @octokit/webhooks 14.4
 * (which octokit hands out), telegraf 4.16, grammy 1.46 and hono 4.13. Read in the source of probot 14.3 and @sap/cds 9.9.
 */
export const AWAITING_EMITTERS = [
  "emittery",
  "probot",
  "@octokit/webhooks",
  "octokit",
  "telegraf",
  "grammy",
  "hono",
  "@sap/cds",
];

/** The option that makes an EventEmitter do so. Source: https://nodejs.org/api/events.html */
export const CAPTURES_REJECTIONS = "captureRejections";

/** The DOM's properties for a listener are all in lower case; JSX's are not. */
export const LISTENER_PROPERTY = /^on[a-z]{3,}$/;
export const LISTENER_ATTRIBUTE = /^on[A-Z]/;

/** The timers that Node does not have. */
export const PAGE_TIMERS = setOf("requestAnimationFrame requestIdleCallback");

export const TIMER_MODULES = setOf("timers process");

/** Emitters whose listeners end the process or the thread, where a failure does the same and is printed. */
export const LIFECYCLE_EMITTERS = setOf("process parentPort");
