// How libraries learn that work has failed, and what they ask of a handler.
import { setOf } from "../set-of.ts";

/** Read in @actions/core 3.0: `setFailed` sets `process.exitCode`, and `error` only prints. */
export const ACTIONS_MODULE = "@actions/core";
export const FAILS_ACTION = `${ACTIONS_MODULE}.setFailed`;

/** Methods that commit unless their callback rejects. Read in knex 3.3, sequelize 6.37 and typeorm 1.1. */
export const RUNS_TRANSACTION = /^(\$?t|(run|with)T)ransaction$/;
export const UNDOES_TRANSACTION = /^(rollback|abort)(Transaction)?$/i;

/** Modules whose `error` prints, and neither throws nor exits. Run with winston 3.19, pino 10.4, consola 3.4 and loglevel 1.9. */
export const LOGGER_MODULES = setOf(`${ACTIONS_MODULE} winston pino consola loglevel`);
export const LOG_LEVELS = setOf("log trace debug info warn warning error");

/** Read in pino 10.4: each level's method writes through `this`. */
export const LOGGERS_THAT_NEED_THIS = setOf("pino");

/** Read in express 4.22 and router 2.3: errors go only to a function whose `length` is this. */
export const ERROR_MIDDLEWARE_LENGTH = 4;

/** The keys of Node 20's `console`, and those that browsers add. */
export const CONSOLE_METHODS = setOf(`assert clear context count countReset createTask debug dir dirxml error exception
  group groupCollapsed groupEnd info log profile profileEnd table time timeEnd timeLog timeStamp trace warn Console`);
