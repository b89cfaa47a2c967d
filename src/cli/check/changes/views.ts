// The project as git has it, for the rules to read callees from.
import path from "node:path";
import type { View } from "../../../../rules/analysis/model/project/disk.ts";
import { CHECKED_KINDS, isOfKind } from "../../files/kinds.ts";
import type { Base, Changes } from "./list-changes.ts";

/** A tsconfig may extend a file of any name, but nearly all are named like it. */
export function describesProject(file: string): boolean {
  return /^(package\.json|pnpm-workspace\.yaml|\.gitignore|.*[tj]sconfig.*\.json)$/.test(path.basename(file));
}

/** Memory that threads share, since each batch takes its view with it. */
function shared(bytes: Buffer): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

function viewOf(name: string, objects: Changes["unlikeDisk"], { read }: Changes): View {
  const relevant = [...objects].filter(([file]) => isOfKind(file, CHECKED_KINDS) || describesProject(file));
  const contents = read(relevant.flatMap(([, object]) => object ?? []));
  const files = relevant.map(([file, object]) => {
    const bytes = contents.get(object ?? "");
    return [file, bytes && shared(bytes)] as const;
  });
  return { name, files: new Map(files) };
}

export function viewAfter(changes: Changes): View {
  return viewOf("after", changes.unlikeDisk, changes);
}

export function viewBefore(base: Base, changes: Changes): View {
  const objects = new Map(changes.unlikeDisk);
  for (const file of [...base.added, ...base.oldPaths.keys()]) objects.set(file, undefined);
  for (const [file, object] of base.objects) objects.set(base.oldPaths.get(file) ?? file, object);
  return viewOf(`base ${changes.bases.indexOf(base)}`, objects, changes);
}
