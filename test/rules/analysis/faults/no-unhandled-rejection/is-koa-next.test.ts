import { cases } from "../../../harness.ts";

cases(
  "no-unhandled-rejection",
  "the `next` of a middleware",
  [
    "new Koa().use((ctx, next) => { «next()»; });",
    "new Koa().use(async (ctx, next) => { if (ctx.user) «next()»; });",
    "const router = new Router(); function guard(ctx, next) { «next()»; } router.get('/', guard);",
    "new Koa().use((ctx, next) => { return next(); });",
    "new Koa().use(async (ctx, next) => { await next(); });",
    "express().use((req, res, next) => { next(); });",
    "queue.use((job, next) => { next(); });",
  ],
  {
    prefix: 'import Koa from "koa"; import Router from "@koa/router"; import express from "express";\n',
    options: { report: "harmful" },
  },
);
