import { isUtf8 } from "node:buffer";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** A file's content. A byte-order mark stays in `text`, as U+FEFF. */
export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

const UTF_32_MARKS = ["fffe0000", "0000feff"];

/**
 * In Latin-1 the byte A0 is a space, which an edit may trim. After another high byte it is more likely the end of a
 * character, as of "あ" in Shift JIS or of "à" in UTF-8. There it is read as a private character.
 */
const TRAILING_A0 = /(?<=[\x80-\x9f\xa1-\xff])\xa0+/g;
const KEPT_A0 = "\uf0a0";

function encodingOf(bytes: Buffer): Encoding {
  if (bytes.length % 2 === 0) {
    const [first, second] = bytes;
    // Source starts with an ASCII character, so without a mark the zero byte gives the order.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  }
  // Latin-1 maps every byte to one character and back, so it keeps the bytes of any other code page too.
  return isUtf8(bytes) ? "utf-8" : "latin1";
}

/** Decodes so that `encode` gives the same bytes back. Throws on UTF-32. */
export function decode(bytes: Buffer): Decoded {
  if (UTF_32_MARKS.includes(bytes.toString("hex", 0, 4))) {
    throw new Error("the file is in UTF-32, which is not supported; save it as UTF-8");
  }
  const encoding = encodingOf(bytes);
  const text = encoding === "utf-16be" ? Buffer.from(bytes).swap16().toString("utf-16le") : bytes.toString(encoding);
  const kept = encoding === "latin1" ? text.replace(TRAILING_A0, (run) => KEPT_A0.repeat(run.length)) : text;
  return { text: kept, encoding };
}

/** Throws where the encoding cannot hold the text. */
export function encode({ text, encoding }: Decoded): Buffer {
  if (encoding === "utf-16be") return Buffer.from(text, "utf-16le").swap16();
  if (encoding !== "latin1") return Buffer.from(text, encoding);
  const plain = text.replaceAll(KEPT_A0, "\xa0");
  const unwritable = /[\u0100-\u{10ffff}]/u.exec(plain);
  if (unwritable) throw new Error(`the file is not in UTF-8 and cannot hold "${unwritable[0]}"; save it as UTF-8`);
  return Buffer.from(plain, encoding);
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}
