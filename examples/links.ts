// This handler only tests a word, so `recommended` is quiet. The codemod makes it one line.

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
