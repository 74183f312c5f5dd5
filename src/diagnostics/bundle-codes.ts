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
  "unbuilt-script": (declarations: string, script: string) =>
    error(
      `${script} is not built yet, and only it can tell whether ${declarations} needs "export =" or "export default".`,
      "Run the bundler before doclet-dts, or give the bundler its doclet-dts plugin.",
    ),
  "unknown-default-form": (declarations: string) =>
    warning(
      `No CommonJS file was found for ${declarations}, so it keeps "export default". That is wrong if your bundler writes "module.exports =".`,
      'Build that file first, and name it beside the declarations in the "exports" of package.json.',
    ),
  "unresolved-reexport": (specifier: string, fix: string) =>
    error(`The package's entry re-exports from "${specifier}", which leads nowhere.`, fix),
  "emitted-twice": (file: string) =>
    error(`Another plugin of the bundler writes ${file} too.`, "Take that plugin out. Under tsdown, set dts: false."),
} satisfies Catalogue;
