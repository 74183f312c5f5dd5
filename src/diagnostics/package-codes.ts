import { type Catalogue, error, note, warning } from "./wording.js";

/** package.json, and what stops a rebuild under watch. */
export const packageCodes = {
  "built-entry": (subpath: string, file: string, cause: string) =>
    warning(
      `"${subpath}" gets no declarations, since ${file} ${cause}.`,
      'Name the sources as arguments, or as "inputs" in the config.',
    ),
  "unwritten-types": (file: string) =>
    warning(
      `Consumers are sent to ${file}, which this build does not write.`,
      "Run doclet-dts init to point it at the declarations.",
    ),
  "unpacked-types": (file: string, list: string) =>
    warning(
      `npm will leave ${file} out of the package, because of ${list}.`,
      'List the sources and the declarations under "files" in package.json.',
    ),
  "dropped-types": (file: string, list: string) =>
    error(
      `Consumers need ${file}, but it would be left out of the package, because of ${list}.`,
      'List the sources and the declarations under "files" in package.json.',
    ),
  "dangling-types": (file: string) =>
    error(
      `The package would send consumers to ${file}, which this build does not write.`,
      "Run doclet-dts init to point it at the declarations.",
    ),
  "missing-dependency": (name: string, isDevOnly: boolean, isOfPeer: boolean) =>
    warning(
      `The declarations need ${name}, which ${isDevOnly ? "is only a devDependency" : "package.json does not list"}, so consumers will not have it.`,
      `List it under "${isOfPeer ? "peerDependencies" : "dependencies"}". If consumers are to install it themselves, add missing-dependency to "ignore".`,
    ),
  "clashing-libraries": () =>
    warning(
      "This needs the webworker library, which clashes with the DOM, so consumers that have both get errors unless they set skipLibCheck.",
      'Name a type that the DOM has too. If the package is only for workers, list "webworker" and not "dom" under "lib" in a jsconfig.json.',
    ),
  "unmarked-es-module": (manifest: string) =>
    warning(
      "This entry is an ES module, but TypeScript will take it for CommonJS, and refuse imports that work in Node.",
      `Add "type": "module" to ${manifest}, or rename the file to .mjs.`,
    ),
  "unbuilt-sibling": (name: string, file: string) =>
    error(
      `The types depend on the package ${name}, whose ${file} does not exist yet.`,
      "Build that package before you pack this one.",
    ),
  "workspace-cycle": (names: string) =>
    note(
      `These packages need each other, so they are built together: ${names}.`,
      "Break the cycle, if a type that passes through it is any.",
    ),
  "dependency-failed": (names: string) =>
    error(
      `Nothing is written, since the types depend on a package that failed: ${names}.`,
      "Correct that package first.",
    ),
  "shared-output": (file: string, other: string) =>
    error(`The package ${other} writes ${file} too.`, "Give each package an output folder or file of its own."),
  "workspace-skipped": (name: string) =>
    note(
      `${name} is skipped, since its package.json leads to no JavaScript source.`,
      'If it has sources, name them as "inputs" in its config.',
    ),
  "invalid-config": (cause: string) => error(cause, "The last good output is kept until this is corrected."),
  "watch-failed": (cause: string) =>
    error(
      `Some changes will go unseen: ${cause}`,
      "Raise the system's limit on watched files, or set CHOKIDAR_USEPOLLING=1.",
    ),
  "internal-error": (cause: string, file?: string) =>
    error(
      `doclet-dts failed${file ? ` while working on ${file}` : ""}: ${cause}`,
      `This is a bug in doclet-dts. Tell its maintainers, and give them ${file ? "that file and " : ""}the output of --debug.`,
    ),
} satisfies Catalogue;
