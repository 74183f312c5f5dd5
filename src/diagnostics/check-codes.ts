import { type Catalogue, warning } from "./wording.js";

/** The checks against examples and against older declarations. */
export const checkCodes = {
  "rejected-example": (name: string, file: string, cause: string) =>
    warning(
      `This example is refused by ${name ? `"${name}" in ` : ""}${file}. ${cause}`,
      "Correct the example, or the comment that the declaration comes from.",
    ),
  "compare-missing": (name: string) =>
    warning(
      `"${name}" is in the old declarations, and not in the new.`,
      `If the code has it, export it; pass a type on with 'export type { Name } from "./file.js"' in the entry's .override.d.ts. If not, the old declarations were wrong.`,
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
