// What shows where a file runs. Source: https://nodejs.org/api/, https://html.spec.whatwg.org/, and each package's manual.
import { setOf } from "../set-of.ts";

/** Node's modules that bundlers do not imitate for a page. */
export const NODE_ONLY_MODULES = [
  ...setOf("fs child_process net tls http https http2 dgram dns cluster os readline worker_threads zlib vm module"),
];

/** Packages that run only in Node. */
export const SERVER_PACKAGES = [
  ...setOf(`express fastify koa @koa/* @hapi/hapi restify connect polka @nestjs/* pg mysql mysql2 mongodb mongoose redis
  ioredis knex sequelize typeorm @prisma/client bullmq nodemailer socket.io ws fs-extra graceful-fs execa commander yargs
  ink @actions/* server-only next/server next/headers`),
];

/** Packages that draw a screen. */
export const PAGE_PACKAGES = [
  ...setOf(
    "react react-dom react-native preact vue vuex pinia svelte solid-js lit jquery @angular/core expo mobx-react",
  ),
];

/** It renders React in a terminal. */
export const TERMINAL_RENDERER = "ink";

export const COMPONENT_FILE = /\.(vue|svelte|[jt]sx)$/;

export const USES_PAGE_GLOBALS =
  /(?<![\w.$])(document\??\.(get|query|create|body|add|cookie|title)|window\??\.\w|((local|session)Storage|navigator)\??\.|\$\(['"#.(\w]|define\(['"[])|^\s*['"]use client['"]/m;
export const USES_NODE_GLOBALS = /(?<![\w.$])(process\.(on|exit|argv|cwd|std(in|out|err))\b|__dirname\b)/;

/**
 * Frameworks whose server listens for unhandled rejections, and logs them.
 * Read in `installProcessErrorHandlers` of next 16.5, and `trapUnhandledNodeErrors` of nitropack 2.14, which serves Nuxt.
 */
export const LOGGING_HOSTS = ["next", "nuxt", "nitropack"];

/** They listen only once they are given a DSN, which code does not show. Read in @sentry/core 11.28 and node-core 10.78. */
export const MAY_LISTEN = ["@sentry/node", "@sentry/nestjs"];

/** The modes of Node's flag in which the process goes on. Run with Node 20.20. */
export const SURVIVES_REJECTIONS = /--unhandled-rejections[= ](warn|none)\b/;
