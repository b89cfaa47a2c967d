// A pipe that breaks does not close its destination. Source: https://nodejs.org/api/stream.html#readablepipedestination-options
import { TIDIES } from "../../knowledge/words/cleanup-names.ts";
import type { File } from "../../model/handlers/file.ts";
import { listenersIn } from "../../model/resources/listeners.ts";
import { readsOf, variableOf } from "../../model/syntax/bindings.ts";
import { callsNamed } from "../../model/syntax/landmarks.ts";
import { closest, consumerOf, contains, isFunction, lastName, memberOf, type Call } from "../../model/syntax/nodes.ts";

export const OPENS_FOR_WRITING = "createWriteStream";

/** The `error` listeners of other streams, beside a file that the code closes only when it is finished. */
export function filesLeftOpenIn(file: File): Call[] {
  return callsNamed(file, [OPENS_FOR_WRITING]).flatMap((made) => {
    const [holder, home] = [consumerOf(made), closest(made, isFunction)];
    const stream = holder.type === "VariableDeclarator" ? variableOf(holder.id, file.sourceCode) : undefined;
    if (!stream || !home || !callsNamed(file, ["pipe"]).some((pipe) => contains(home, pipe))) return [];
    const listeners = listenersIn(file).filter(({ call }) => contains(home, call));
    const finish = listeners.find(({ event, emitter }) => event === "finish" && emitter === stream.name);
    const closings = readsOf(stream).filter((read) => TIDIES.test(lastName(memberOf(read) ?? made)));
    if (!finish || closings.length === 0 || !closings.every((read) => contains(finish.code, read))) return [];
    return listeners.find(({ event, emitter }) => event === "error" && emitter !== stream.name)?.call ?? [];
  });
}
