import { hash } from "node:crypto";

/** A hash of some content, to detect changes. It is not secure against forgery. */
export function digestOf(content: string | Uint8Array): string {
  return hash("sha1", content, "base64url");
}
