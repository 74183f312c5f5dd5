import { type Catalogue, error, warning } from "./wording.js";

/** package.json, and what stops a rebuild under watch. */
export const packageCodes = {
  "built-entry": (subpath: string, file: string, cause: string) =>
    warning(
      `"${subpath}" gets no declarations, since ${file} ${cause}.`,
      'Name the sources as arguments, or as "inputs" in the config.',
    ),
  "unwritten-types": (file: string) =>
    warning(
      `Consumers are sent to ${file}, which does not exist and is not written by this build.`,
      "Run doclet-dts init to point it at the declarations.",
    ),
  "unpacked-types": (list: string, line: string) =>
    warning(
      `npm will leave the declarations out of the package, since ${list} has ${line}.`,
      'Add "files" to package.json, with the sources and the declarations.',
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
      `This is a bug in doclet-dts. Please report it (npm bugs doclet-dts), with ${file ? "that file and " : ""}the output of --debug.`,
    ),
} satisfies Catalogue;
