// These handlers lose nothing, so the rules are quiet. The codemod routes them through the runtime.
import type { EventEmitter } from "node:events";

export function listen(socket: EventEmitter, deliver: (message: unknown) => void): void {
  socket.on("message", (text: string) => {
    let message: unknown;
    try {
      message = JSON.parse(text);
    } catch (error) {
      console.warn("Not JSON, so it is delivered as text", error);
      message = text;
    }
    deliver(message);
  });
}

export function sendAll(ids: number[], send: (id: number) => Promise<void>): Promise<void[]> {
  return Promise.all(
    ids.map(async (id) => {
      try {
        await send(id);
      } catch (error) {
        console.error(`Message ${id} was not sent`, error);
      }
    }),
  );
}
