import { closest, distance } from "fastest-levenshtein";

/** A sentence, with a space before it, that names what a misspelt name may stand for. Empty where nothing is near. */
export function hintFor(name: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");
  const [typed, candidates] = [plain(name), known.map(plain)];
  if (known.length === 0) return "";
  const nearest = closest(typed, candidates);
  const isNear = distance(typed, nearest) <= Math.min(Math.floor(Math.max(typed.length, nearest.length) / 3), 4);
  // As "warning" for "warn".
  const isLonger = nearest.length > 3 && typed.startsWith(nearest) && typed.length <= 2 * nearest.length;
  return isNear || isLonger ? ` Did you mean "${known[candidates.indexOf(nearest)]}"?` : "";
}
