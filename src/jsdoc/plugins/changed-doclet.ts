// Makes a doclet whole again after a plugin has changed it.
import type { ExplainedDoclet } from "../../model/explained-doclet.js";
import { memberNamed, type Naming, PUNCTUATION, splitLongname } from "../doclets/longnames.js";

export const namingOf = ({ name, longname, memberof, scope }: Naming): Naming => ({ name, longname, memberof, scope });

/** A field that the later stages count on goes back to what it was, if a plugin has given it another type. */
export function restoreFields(doclet: ExplainedDoclet, before: ExplainedDoclet): void {
  for (const field of ["name", "longname", "kind", "comment", "meta"])
    if (typeof doclet[field] !== typeof before[field] || doclet[field] === null) doclet[field] = before[field];
  if (typeof doclet.memberof !== "string" || !doclet.memberof) delete doclet.memberof;
  if (doclet.scope && !Object.hasOwn(PUNCTUATION, doclet.scope)) doclet.scope = before.scope;
  doclet.meta.code ??= before.meta.code;
}

/** A plugin may change one of the fields that name a doclet and leave the others behind. */
export function settleName(doclet: ExplainedDoclet, before: Naming & { alias?: unknown }): void {
  const { name, longname, memberof, scope, alias } = doclet;
  if (!name || doclet.kind === "module" || doclet.kind === "file") return;
  let naming: Naming;
  if (name !== before.name || memberof !== before.memberof || scope !== before.scope) {
    const isMadeGlobal = scope === "global" && before.scope !== "global";
    const isOwned = memberof && !isMadeGlobal && !name.startsWith(`${memberof}.`);
    naming = isOwned ? memberNamed(memberof, name, scope === "global" ? "static" : scope) : splitLongname(name);
  } else if (longname && longname !== before.longname) naming = splitLongname(longname);
  else if (typeof alias === "string" && alias !== before.alias) naming = splitLongname(alias);
  else return;
  delete doclet.memberof;
  Object.assign(doclet, naming);
  doclet.kind ||= "member";
}
