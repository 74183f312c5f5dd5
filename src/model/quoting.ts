// Users' text, written so that it stays text.
import { isIdentifier } from "./names.js";
import type { Doc } from "./source.js";

/** Control characters but for tab and line feed, the other line ends, and what reverses the direction of text. */
const UNPRINTABLE = /[^\t\n -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Invisible, and enough to stop TypeScript from reading a tag or a directive. */
const GUARD = "\u2063";

export const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function quote(text: string): string {
  return JSON.stringify(text)
    .replace(UNPRINTABLE, escaped)
    .replace(/@(?=ts-)/g, escaped);
}

/** The value in `/// <reference path=… />`, which has no escapes. Nothing if no quotes can hold it. */
export function directiveValue(text: string): string | undefined {
  const mark = ['"', "'"].find((each) => !text.includes(each));
  return mark && !/[\p{Cc}\u2028\u2029]/u.test(text) ? `${mark}${text}${mark}` : undefined;
}

export function templateText(text: string): string {
  return quote(text)
    .slice(1, -1)
    .replace(/`|\$(?=\{)/g, "\\$&");
}

/** A member's name. Unquoted, `new(): T` would be a construct signature. */
export function memberKey(name: string): string {
  return (isIdentifier(name) && name !== "new") || /^(0|[1-9]\d{0,14})$/.test(name) ? name : quote(name);
}

/** A name in an import or export list. */
export function specifierName(name: string): string {
  return isIdentifier(name) ? name : quote(name);
}

export function commentOf({ text, tags }: Doc): string {
  const parts = tags.map(
    ({ name, text: body }) => `@${name}${body && !body.startsWith("\n") ? " " : ""}${guarded(body)}`,
  );
  const whole = (text ? [guarded(text), ...parts] : parts)
    .join("\n")
    .replace(UNPRINTABLE, " ")
    .replaceAll("*/", "*\\/");
  if (!whole.includes("\n")) return `/** ${whole} */`;
  const lines = `\n${whole}\n`.replace(/\n(?=[^\n])/g, "\n * ").replace(/\n(?=\n)/g, "\n *");
  return `/**${lines} */`;
}

/** An editor takes any `@word` after a space for a tag, even in an example, and cuts the text there. */
function guarded(text: string): string {
  if (!text.includes("@")) return text;
  return text
    .replace(/`[^`\n]*`|(?<=^|[\s*])@(?=[a-zA-Z])/g, (found) => (found === "@" ? `${GUARD}@` : found))
    .replaceAll("@ts-", `@${GUARD}ts-`);
}
