import type { JSONSchema } from "@typescript-eslint/utils";

/** `recommended` passes "harmful", and `strict` "all". */
export type Report = "all" | "harmful";

export function reportOption(description: string): JSONSchema.JSONSchema4 {
  return { type: "string", enum: ["all", "harmful"], description };
}
