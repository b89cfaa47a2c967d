import { LOGS_ALOUD } from "../../../knowledge/words/function-names.ts";
import { fateOfRejection, isSurvived } from "../../../model/environment/loose-failures.ts";
import { pathOf } from "../../../model/project/modules.ts";
import { packagesAround } from "../../../model/project/packages.ts";
import { sourcesWith } from "../../../model/project/search.ts";
import { oncePerFile, type File } from "../../../model/handlers/file.ts";
import { callsNamed } from "../../../model/syntax/landmarks.ts";
import { dottedName } from "../../../model/syntax/nodes.ts";

/** Packages that send unhandled rejections to a service. */
const REPORTER = /^(@(sentry|bugsnag|honeybadger-io)\/|rollbar$|newrelic$|dd-trace$)/;

/**
 * Whether a file's unhandled rejections may reach a better place than `console.error`, which a handler would keep them
 * from. A browser logs them by itself, and a program with a logger tends to give them to that.
 */
export const isReportedAlready = oncePerFile((file: File): boolean => {
  const logs = callsNamed(file, ["error", "warn", "info", "debug", "log"]).map(({ callee }) => dottedName(callee));
  if (logs.some((name) => !name.startsWith("console.") && LOGS_ALOUD.test(name))) return true;
  const dependencies = packagesAround(pathOf(file)).flatMap((around) => Object.keys(around.dependencies));
  if (dependencies.some((name) => REPORTER.test(name)) || isSurvived(fateOfRejection(file))) return true;
  return ["unhandledRejection", "unhandledrejection"].some((event) => sourcesWith(event, file).length > 0);
});
