/**
 * How sure it is that a promise can reject, from least to most:
 * - `none`: it cannot, or its function catches all that it waits for.
 * - `slight`: only through a plain call that throws, or a promise that was made elsewhere.
 * - `stray`: its function handles its own failures, but waits for something beside them.
 * - `likely`: it waits, with no handler, for a call that cannot be followed.
 * - `known`: a `throw` or a `reject` gets out.
 * - `outside`: it waits, with no handler, for the network or the disk, which fail whatever the program does.
 */
const RISKS = ["none", "slight", "stray", "likely", "known", "outside"] as const;

export type Risk = (typeof RISKS)[number];

export function isAtLeast(risk: Risk, least: Risk): boolean {
  return RISKS.indexOf(risk) >= RISKS.indexOf(least);
}

export function worstOf(risks: readonly Risk[]): Risk {
  return risks.reduce((worst, risk) => (isAtLeast(worst, risk) ? worst : risk), "none");
}
