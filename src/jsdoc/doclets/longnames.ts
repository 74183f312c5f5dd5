// JSDoc's full names, as the text that plugins and documentation tools expect.
import type { ExplainedDoclet } from "../../model/explained-doclet.js";

export type Scope = NonNullable<ExplainedDoclet["scope"]>;
export type Naming = Pick<ExplainedDoclet, "name" | "longname" | "memberof" | "scope">;

export const PUNCTUATION: Record<Scope, string> = { static: ".", instance: "#", inner: "~", global: "" };
const SCOPES: Record<string, Scope> = { ".": "static", "#": "instance", "~": "inner" };
const LAST_STEP = /^(.+?)([.#~])((?:"[^"]*"|\[[^\]]*\]|[^.#~"[])+)$/;

/** Kinds that are named in a longname: `module:a`, `Owner#event:b`. */
const PREFIXED_KINDS = new Set(["module", "event", "external"]);

export const withPunctuation = (path: string): string => path.replace(/\.prototype(\.|$)/g, "#");

/** A name that holds punctuation is quoted. */
export const quoted = (name: string): string => (/^[\p{ID_Continue}$]+$/u.test(name) ? name : JSON.stringify(name));

export function splitLongname(path: string): Naming {
  const longname = withPunctuation(path);
  const [, memberof, punctuation, name] = LAST_STEP.exec(longname) ?? [];
  const isWholeModule = longname.startsWith("module:") && name?.includes("/") && !name.startsWith('"');
  return name === undefined || isWholeModule
    ? { name: longname, longname, scope: "global" }
    : { name, longname, memberof, scope: SCOPES[punctuation!] };
}

/** `owner` may end in the punctuation of a scope, which then decides. */
export function memberNamed(owner: string, name: string, scope: Scope = "static"): Naming {
  if (scope === "global") return splitLongname(name);
  const start = withPunctuation(owner);
  return splitLongname(/[.#~]$/.test(start) ? start + name : start + PUNCTUATION[scope] + name);
}

export function withKindPrefix(naming: Naming, kind: string): Naming {
  if (!PREFIXED_KINDS.has(kind)) return naming;
  const { name, longname } = naming;
  if (/^[a-z]+:/i.test(name)) return naming;
  return { ...naming, longname: `${longname.slice(0, -name.length)}${kind}:${name}` };
}
