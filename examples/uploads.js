// No handler here is empty, and yet each function mishandles a failure.
import fs from "node:fs";
import { writeFile } from "node:fs/promises";

export function readUpload(file, done) {
  fs.readFile(file, "utf8", (error, text) => {
    if (error) done(error);
    done(null, text.trim());
  });
}

export async function saveUploads(uploads) {
  uploads.forEach(async ({ file, text }) => {
    await writeFile(file, text);
  });
}
