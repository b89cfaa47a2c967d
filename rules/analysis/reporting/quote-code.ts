import type { Node, SourceCode } from "../model/syntax/nodes.ts";

/** Code as a message quotes it: on one line, and cut to `room` characters. */
export function quoteCode(node: Node, room: number, sourceCode: SourceCode): string {
  const characters = [...sourceCode.getText(node).replace(/\s+/g, " ")];
  return characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : characters.join("");
}

const ROOM_FOR_NAME = 28;

/** A function's name, with its path where that fits a message. */
export function quoteCallee(callee: Node, sourceCode: SourceCode): string {
  const isLong = callee.type === "MemberExpression" && sourceCode.getText(callee).length > ROOM_FOR_NAME;
  return quoteCode(isLong ? callee.property : callee, ROOM_FOR_NAME, sourceCode);
}
