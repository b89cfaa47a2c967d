// This handler loses nothing, so the rules are quiet. The codemod makes it one line.

export function linksIn(words: string[]): URL[] {
  const links = words.map((word) => {
    try {
      return new URL(word);
    } catch {
      return null;
    }
  });
  return links.filter((link) => link !== null);
}
