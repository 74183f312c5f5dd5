// Names that count as private under `hide`, and the text of what is private.
import { createDeclaration, type Declaration, update } from "../model/declarations.js";
import type { Project } from "../model/project.js";
import { visitDeclaration } from "../model/walk.js";
import { isHidden, type Visibility } from "./select.js";

export function hideMatching(project: Project, patterns: string[]): void {
  if (patterns.length === 0) return;
  const matches = (name: string): boolean => patterns.some((pattern) => matchesPattern(pattern, name));
  for (const { module } of project.values()) {
    if (module.handwritten) continue;
    for (const root of module.declarations)
      visitDeclaration(root, (each, owner) => {
        if (owner && matches(each.name)) update(each, { privacy: { access: "private" } });
      });
    // By an alias of its own, since the declaration may be exported under another name too.
    for (const exported of module.exports.filter(({ name }) => matches(name))) {
      const { name, declaration: target } = exported;
      exported.declaration = createDeclaration("alias", name, target.at, { target, privacy: { access: "private" } });
    }
  }
}

/** `*` stands for any text. */
export function matchesPattern(pattern: string, name: string): boolean {
  const [first = "", ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined || !name.startsWith(first)) return name === pattern;
  let at = first.length;
  for (const part of rest) {
    at = name.indexOf(part, at) + part.length;
    if (at < part.length) return false;
  }
  return name.length - at >= last.length && name.endsWith(last);
}

/** A hidden declaration stays declared where a public type needs it, but what its author wrote about it does not. */
export function dropHiddenText(declaration: Declaration, visibility: Visibility): void {
  if (!isHidden(declaration, visibility)) return;
  declaration.doc = undefined;
  for (const signature of declaration.signatures) signature.doc = undefined;
}
