import { hash } from "node:crypto";

/** Tells one content from another. It guards against accidents, not against forgery. */
export function digestOf(content: string | Uint8Array): string {
  return hash("sha1", content, "base64url");
}
