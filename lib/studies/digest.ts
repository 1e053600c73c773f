import { createHash } from "node:crypto";

/** A short SHA-256 in hexadecimal. 80 bits name a folder or guard a row well enough. */
export function digest(content: string | NodeJS.ArrayBufferView): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 20);
}
