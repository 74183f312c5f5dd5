import { type Catalogue, warning } from "./wording.js";

/** What is said of each kind of name that the new declarations lack, and its fix. */
const LOSSES = {
  name: [
    "is in the old declarations, and not in the new.",
    `If the code has it, export it; export a type with 'export type { Name } from "./file.js"' in the entry's .override.d.ts. If not, the old declarations were wrong.`,
  ],
  private: [
    "is public in the old declarations, and is marked private in the sources.",
    "If consumers may use it, remove its @private or @ignore, or take it out of --hide.",
  ],
  global: [
    "is a global in the old declarations, and not in the new.",
    "If consumers have it, declare it with 'declare global' or 'export as namespace' in the entry's .override.d.ts.",
  ],
  subpath: [
    "is a module in the old declarations, and the new have no file for it.",
    "If consumers import it, add its source to the inputs or the entries.",
  ],
} as const;

/** The checks against examples and against older declarations. */
export const checkCodes = {
  "rejected-example": (name: string, file: string, cause: string) =>
    warning(
      `This example is refused by ${name ? `"${name}" in ` : ""}${file}. ${cause}`,
      "Correct the example, or the comment that the declaration comes from.",
    ),
  "compare-missing": (name: string, what: keyof typeof LOSSES | string[]) =>
    typeof what === "string"
      ? warning(`"${name}" ${LOSSES[what][0]}`, LOSSES[what][1])
      : warning(
          `"${name}" lacks ${what.length} members that the old declarations have: ${what.join(", ")}.`,
          'If the code has them, "doclet-dts adopt" takes them over. If not, the old declarations were wrong.',
        ),
  "compare-accepts-less": (name: string, detail: string) =>
    warning(
      `"${name}" accepts less than it did: ${detail}.`,
      "Widen its comment, or replace it in an .override.d.ts file.",
    ),
  "compare-promises-less": (name: string, detail: string) =>
    warning(
      `"${name}" promises less than it did: ${detail}.`,
      "Narrow its comment, or replace it in an .override.d.ts file.",
    ),
  "compare-became-any": (name: string, detail: string) =>
    warning(`"${name}" has lost its type: ${detail}.`, "Write the type in its comment."),
} satisfies Catalogue;
