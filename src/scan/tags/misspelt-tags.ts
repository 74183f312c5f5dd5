// `@parma {string} text`. An unknown tag stays in the hover, so its type would be lost with no word of it.
import { problem } from "../../diagnostics/catalogue.js";
import { isMisspelling, nearestName } from "../../diagnostics/nearest.js";
import { type Doclet, TAG_RULES } from "../../doclet/index.js";
import type { Declaration } from "../../model/declarations.js";

const TYPED_TAGS = ["param", "returns", "return", "type", "typedef", "property", "template", "extends", "yields"];

export function noteMisspeltTags(declaration: Declaration, doclet: Doclet): void {
  for (const { name, written, offset, text } of doclet.tags) {
    // `@param-` is how authors turn a tag off.
    if (TAG_RULES.has(name) || name.endsWith("-") || !/^\s*\{(?!@)/.test(text)) continue;
    const meant = TYPED_TAGS.find((each) => isMisspelling(name, each)) ?? nearestName(name, TYPED_TAGS);
    if (!meant) continue;
    const found = problem("misspelt-tag", { file: declaration.at.file, offset }, written, meant);
    declaration.problems = [...(declaration.problems ?? []), found];
  }
}
