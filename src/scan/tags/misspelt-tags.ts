// `@parma {string} text`. An unknown tag stays in the hover, so its type would be lost with no word of it.
import { distance } from "fastest-levenshtein";
import { problem } from "../../diagnostics/catalogue.js";
import { isMisspelling } from "../../diagnostics/nearest.js";
import { type Doclet, TAG_RULES } from "../../doclet/index.js";
import type { Declaration } from "../../model/declarations.js";

const TYPED_TAGS = ["param", "returns", "return", "type", "typedef", "property", "template", "extends", "yields"];

export function noteMisspeltTags(declaration: Declaration, doclet: Doclet): void {
  for (const { name, written, offset, text } of doclet.tags) {
    // `@param-` is how authors turn a tag off.
    if (TAG_RULES.has(name) || name.endsWith("-") || !/^\s*\{(?!@)/.test(text)) continue;
    const meant = TYPED_TAGS.find((each) => isSlipFor(name, each));
    if (!meant) continue;
    const found = problem("misspelt-tag", { file: declaration.at.file, offset }, written, meant);
    declaration.problems = [...(declaration.problems ?? []), found];
  }
}

/** Other tools make their own tags by a prefix or a suffix: `@cssproperty`, `@xtype`, `@typeof`. */
function isSlipFor(written: string, name: string): boolean {
  return isMisspelling(written, name) || (written[0] === name[0] && distance(written, name) === 1);
}
