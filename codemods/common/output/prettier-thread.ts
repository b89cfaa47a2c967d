// Prettier is async and a transform is not, so Prettier runs on a thread that this one waits for.
// @prettier/sync does the same, but cannot be loaded through the Babel hook of stock jscodeshift.
import { createRequire } from "node:module";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import type { Options } from "prettier";

/** A thread that has run out of memory never answers. */
const TIMEOUT_SECONDS = 300;

const THREAD = `
const { entry, port, answered } = require("node:worker_threads").workerData;
port.on("message", async ({ code, layouts }) => {
  try {
    const { format } = require(entry);
    port.postMessage({ texts: await Promise.all(layouts.map((options) => format(code, options))) });
  } catch (error) {
    port.postMessage({ name: error?.name, message: String(error?.message) });
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});`;

interface Thread {
  readonly port: MessagePort;
  readonly answered: Int32Array;
}

type Answer = { readonly texts: string[] } | { readonly name?: string; readonly message: string };

function start(): Thread {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData = { entry: createRequire(import.meta.url).resolve("prettier"), port: port2, answered };
  new Worker(THREAD, { eval: true, execArgv: [], workerData, transferList: [port2] }).unref();
  return { port: port1, answered };
}

let thread: Thread | undefined;

/** `code` in each of the `layouts`. Undefined for code that Prettier cannot read. */
export function formatEach(code: string, layouts: readonly Options[]): string[] | undefined {
  const { port, answered } = (thread ??= start());
  Atomics.store(answered, 0, 0);
  port.postMessage({ code, layouts });
  // The notice of one answer can come late, while the next is being waited for.
  while (Atomics.load(answered, 0) === 0) {
    if (Atomics.wait(answered, 0, 0, TIMEOUT_SECONDS * 1000) !== "timed-out") continue;
    thread = undefined;
    throw new Error(`Prettier did not lay the code out within ${TIMEOUT_SECONDS} seconds.`);
  }
  const answer = receiveMessageOnPort(port)?.message as Answer;
  if ("texts" in answer) return answer.texts;
  if (answer.name === "SyntaxError") return undefined;
  throw new Error(`Prettier could not lay the code out: ${answer.message}`);
}
