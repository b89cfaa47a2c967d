import type { Handler } from "../../model/handlers/handler.ts";
import type { Node } from "../../model/syntax/nodes.ts";

export interface Finding<Shape extends string> {
  readonly shape: Shape;
  /** The handler that is at fault, if there is one. */
  readonly handler?: Handler;
  /** What to underline, where that is not the head of the handler. */
  readonly node?: Node;
  /** What the message quotes. */
  readonly subject: Node;
  /** Whether `recommended` reports it. */
  readonly isHarmful: boolean;
}
