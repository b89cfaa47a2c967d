import type { API, FileInfo } from "jscodeshift";

/** The peer: an ordinary jscodeshift transform that only finds try statements. */
export default function findTries(file: FileInfo, api: API): void {
  const j = api.jscodeshift.withParser(file.path.endsWith(".ts") ? "ts" : "babel");
  api.stats("try", j(file.source).find(j.TryStatement).size());
}
