/**
 * From this major version on, `app.listen` adds its callback as the server's `error` listener too.
 * Source: `app.listen` in lib/application.js of Express 5.
 */
export const GIVES_LISTEN_ITS_ERROR = { module: "express", name: "().listen", since: 5 } as const;
