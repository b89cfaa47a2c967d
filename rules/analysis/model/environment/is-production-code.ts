import { FIXTURE_PATH, TEST_PATH } from "../../knowledge/facts/testing/test-runners.ts";
import { SCRIPT_FOLDER } from "../../knowledge/words/cleanup-names.ts";
import {
  EXAMPLE_PATH,
  MANUAL_PATH,
  MIGRATION_PATH,
  TEST_SUPPORT_PATH,
  TYPE_TEST_PATH,
  VENDORED_PATH,
} from "../../knowledge/words/folder-names.ts";
import { oncePerFile, type File } from "../handlers/file.ts";
import { mayHoldTests } from "../testing/find-tests.ts";
import { isLenientWith, type LenientKind } from "./leniency.ts";
import { machineMadeKind } from "./machine-made.ts";
import { tellingPath, type Place } from "./telling-path.ts";

/** The first that matches decides. */
const KINDS_BY_PATH: readonly [RegExp, LenientKind][] = [
  [VENDORED_PATH, "vendored"],
  [FIXTURE_PATH, "fixture"],
  [EXAMPLE_PATH, "example"],
  [TYPE_TEST_PATH, "type test"],
  [TEST_PATH, "test"],
  [TEST_SUPPORT_PATH, "test"],
  [SCRIPT_FOLDER, "script"],
  [MANUAL_PATH, "script"],
  [MIGRATION_PATH, "script"],
];

const kinds = new WeakMap<File, LenientKind | undefined>();

function kindOf(place: Place, file: File): LenientKind | undefined {
  if (!kinds.has(file)) {
    const { text } = file.sourceCode;
    const name = tellingPath(place, text);
    const byPath = KINDS_BY_PATH.find(([pattern]) => pattern.test(name))?.[1];
    kinds.set(file, machineMadeKind(place.filename, text) ? "generated" : byPath);
  }
  return kinds.get(file);
}

/** Whether `recommended` has nothing to say of a file: nobody would mend it here, or its faults are on purpose. */
export function isLeftToStrict(place: Place, file: File): boolean {
  const kind = kindOf(place, file);
  return kind !== "test" && kind !== "script" && isLenientWith(kind);
}

const holdsTests = oncePerFile(mayHoldTests);

/** Whether a lost error in this file can reach users: it is no test, and people maintain it. Ask only before a report. */
export function isProductionCode(place: Place, file: File): boolean {
  if (isLeftToStrict(place, file)) return false;
  return !isLenientWith(kindOf(place, file) === "test" || holdsTests(file) ? "test" : undefined);
}

/** Whether it is also no script, which a developer runs and watches. */
export function runsUnattended(place: Place, file: File): boolean {
  return isProductionCode(place, file) && !isLenientWith(kindOf(place, file));
}

/** Whether a test is meant to pass. A fixture is only the input of another, and often fails on purpose. */
export function isRealTest(place: Place, file: File): boolean {
  return !isLeftToStrict(place, file);
}
