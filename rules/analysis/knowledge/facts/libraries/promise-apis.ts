// How the promises of libraries end. Each entry was checked by reading the source or the types of the version named.

/** Calls of a library, by their way from the module, in which `()` is a call or a `new`: `Pool().query`. */
export interface PromiseApi {
  readonly modules: readonly string[];
  /** Those that give a promise and start their work at once, unless they are given a callback. */
  readonly starts?: RegExp;
  /** Those that are known only once they are awaited, as a query builder does nothing until then. */
  readonly awaited?: RegExp;
  /** The promise rejects when the world outside fails, or it never does. */
  readonly rejects: "outside" | "never";
  /** It has a twin for work that nobody waits for, so dropping it is a slip wherever it runs. */
  readonly hasTwin?: boolean;
  readonly checked: string;
}

const ANY = /./;
const HTTP = /^(create\(\)|\w*Instance\(\))?\.?(|request|get|delete|head|post|put|patch)$/;

function outside(modules: string[], calls: Partial<PromiseApi>, checked: string): PromiseApi {
  return { modules, rejects: "outside", ...calls, checked };
}

export const PROMISE_APIS: readonly PromiseApi[] = [
  { modules: ["timers/promises"], awaited: ANY, rejects: "never", checked: "Node 20's manual" },
  {
    modules: ["@tanstack/*query*"],
    awaited: /^(useQueryClient|QueryClient)\(\)\.((invalidate|refetch|reset|cancel)Queries|prefetch(Infinite)?Query)$/,
    rejects: "never",
    checked: "@tanstack/query-core 5.108",
  },
  { modules: ["vscode"], awaited: /^window\.show\w+Message$/, rejects: "never", checked: "@types/vscode 1.146" },
  outside(
    ["@tanstack/*query*"],
    { starts: /^useMutation\(\)\.mutateAsync$/, hasTwin: true },
    "@tanstack/query-core 5.108",
  ),
  outside(["axios"], { starts: HTTP }, "axios 1.22"),
  outside(["ky", "got"], { awaited: ANY }, "ky 1.14, got 14.6"),
  outside(["@octokit/*", "octokit"], { awaited: /\(\)\./ }, "@octokit/request 10.0"),
  outside(["pg"], { starts: /^(Client|Pool|PoolClient|Pool\(\)\.connect)\(\)\.(connect|query)$/ }, "pg 8.23"),
  outside(["mysql2/promise"], { starts: /\(\)\.(query|execute)$/ }, "mysql2 3.27"),
  outside(["knex"], { starts: /\(\)\.batchInsert$/, awaited: /\(\)/ }, "knex 3.3"),
  outside(
    ["sequelize"],
    { starts: /^(Model(\(\))?\.(create|bulkCreate|destroy|update|save)|Sequelize\(\)\.(query|sync))$/, awaited: ANY },
    "sequelize 6.37",
  ),
  outside(
    ["typeorm"],
    { starts: /Repository\(\)\.(save|insert|update|delete|remove|upsert)$/, awaited: ANY },
    "typeorm 1.1",
  ),
  outside(["mongoose"], { starts: /^model\(\)(\.create|\.insertMany|\(\)\.save)$/, awaited: ANY }, "mongoose 9.13"),
  outside(["mongodb"], { starts: /ollection\(\)\.(insert|update|delete)(One|Many)$/, awaited: ANY }, "mongodb 7.10"),
  outside(["@prisma/client", "drizzle-orm"], { awaited: /\(\)\./ }, "@prisma/client 7.10, drizzle-orm 0.45"),
  outside(
    ["redis", "@redis/client"],
    { starts: /^createClient\(\)\.connect$/, awaited: /\(\)\./ },
    "@redis/client 6.4",
  ),
  outside(["ioredis"], { awaited: /\(\)\./ }, "ioredis 6.2"),
  outside(["nodemailer"], { starts: /\(\)\.sendMail$/ }, "nodemailer 10.6"),
  outside(["execa"], { awaited: ANY }, "execa 9.6"),
  outside(
    ["fs-extra"],
    { starts: /^(append|copy|ensure|move|output|read|remove|rename|unlink|write|mkdir)(File|Dir|J(son|SON))?$/ },
    "fs-extra 11.4",
  ),
  outside(["open", "opn"], { starts: /^$/ }, "open 11.0"),
  outside(
    ["electron-updater"],
    { starts: /^autoUpdater\.(checkForUpdates(AndNotify)?|downloadUpdate)$/ },
    "electron-updater 6.8",
  ),
  outside(["broadcast-channel"], { starts: /^BroadcastChannel\(\)\.postMessage$/ }, "broadcast-channel 7.4"),
  outside(["rollup"], { starts: /^(rollup|RollupBuild)\(\)\.(close|write|generate)$/ }, "rollup 4.71"),
];

/** Their middleware is given a `next` whose promise rejects for all that comes after. Checked in koa-compose 4.1. */
export const KOA_MODULES = ["koa", "@koa/router", "koa-router"];

/** It takes a promise over, so that a `try` around it sees no rejection. Source: https://w3c.github.io/ServiceWorker/ */
export const ANSWERS_FETCH_EVENT = "respondWith";
