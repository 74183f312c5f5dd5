import { type Catalogue, error, note, warning } from "./wording.js";

/** Bundles and dual formats. */
export const bundleCodes = {
  "export-clash": (name: string, winner: string, renamed?: string) =>
    warning(
      `${winner} exports "${name}" too, so the bundle ${renamed ? `exports this one as the type "${renamed}"` : "does not export this one"}.`,
      "Rename one of them, or bundle an entry file that says what is exported.",
    ),
  "star-in-namespace": (specifier: string) =>
    error(
      `This module is a namespace in the bundle, which cannot hold export * from "${specifier}".`,
      "Re-export those names one by one, or build without a bundle.",
    ),
  "ambient-module-apart": (name: string, file: string) =>
    note(
      `A module cannot declare the module "${name}", so that declaration is in ${file}, beside the bundle.`,
      "Publish both files, or pass --module-name, which makes room for it in the bundle.",
    ),
} satisfies Catalogue;
