export const PRESETS = ["recommended", "strict", "checked", "recommended-error"] as const;
export type Preset = (typeof PRESETS)[number];

export const FORMATS = ["stylish", "json", "sarif", "github", "pretty", "gitlab"] as const;
export type Format = (typeof FORMATS)[number];

export interface CheckOptions {
  readonly preset?: readonly Preset[];
  readonly rule?: readonly string[];
  readonly types?: boolean;
  readonly quiet?: boolean;
  readonly fix?: boolean;
  readonly fixSuggestions?: boolean;
  readonly force?: boolean;
  readonly reportUnusedDisableDirectives?: boolean;
  readonly cache?: boolean;
  readonly maxWarnings?: number;
  readonly since?: string;
  readonly staged?: boolean;
  readonly suppressAll?: boolean;
  readonly pruneSuppressions?: boolean;
  readonly errorOnUnmatchedPattern: boolean;
  readonly format?: Format;
}
