/** In the order in which they apply, so that strict's options win over recommended's. */
export const PRESETS = ["recommended", "strict", "checked"] as const;
export type Preset = (typeof PRESETS)[number];

export const FORMATS = ["stylish", "json", "sarif", "github", "pretty", "gitlab"] as const;
export type Format = (typeof FORMATS)[number];

export interface CheckOptions {
  readonly preset?: readonly Preset[];
  readonly types?: boolean;
  readonly fix?: boolean;
  readonly cache?: boolean;
  readonly maxWarnings?: number;
  readonly since?: string;
  readonly staged?: boolean;
  readonly suppressAll?: boolean;
  readonly pruneSuppressions?: boolean;
  readonly errorOnUnmatchedPattern: boolean;
  readonly format?: Format;
}
