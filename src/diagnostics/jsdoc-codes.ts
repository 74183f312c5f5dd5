import { type Catalogue, error, note, warning } from "./wording.js";

/** JSDoc configs and plugins. */
export const jsdocCodes = {
  "plugin-not-loaded": (plugin: string, cause: string) =>
    error(
      `The plugin "${plugin}" cannot be loaded: ${cause}`,
      "Install or correct it, or take it out of the list of plugins.",
    ),
  "plugin-failed": (plugin: string, hook: string, cause: string) =>
    error(
      `The plugin "${plugin}" threw in ${hook}: ${cause}`,
      "Correct the plugin, or take it out of the list of plugins.",
    ),
  "plugin-hook-skipped": (plugin: string, hook: string) =>
    warning(
      `The plugin "${plugin}" has a handler for ${hook}, which is no event of JSDoc's, so it is not run.`,
      "Correct the event's name, or remove the handler.",
    ),
  "plugin-unsupported": (plugin: string) =>
    error(
      `The plugin "${plugin}" has an astNodeVisitor, which doclet-dts cannot run.`,
      "If it changes the declarations, move its work to beforeParse or newDoclet. If not, take it out of the list of plugins.",
    ),
  "plugin-warning": (plugin: string, message: string) =>
    warning(`The plugin "${plugin}" warns: ${message}`, "See the plugin's documentation."),
  "plugin-error": (plugin: string, message: string) =>
    error(`The plugin "${plugin}" reports an error: ${message}`, "See the plugin's documentation."),
  "not-exported": (count: number, examples: string[]) =>
    note(
      `${count} documented ${count === 1 ? "symbol is" : "symbols are"} not exported, and so left out: ` +
        `${examples.join(", ")}${count > examples.length ? " and more" : ""}.`,
      "Pass --documented to declare them as tsd-jsdoc does.",
    ),
  "scripts-exported": (count: number) =>
    note(
      `${count} ${count === 1 ? "source is a script" : "sources are scripts"}, whose globals the one file exports.`,
      "Pass --documented to export only the documented ones, or --out-dir to keep them global.",
    ),
  "skipped-subfolders": (count: number) =>
    note(
      `With JSDoc's flags, a folder's subfolders are not inputs. They hold ${count} ${count === 1 ? "source" : "sources"}.`,
      "Add -r to read them. For a declaration file for each source, use --out-dir and none of JSDoc's flags.",
    ),
  "nothing-selected": () =>
    error("The selection matches nothing.", "Run --explain without it to see each doclet's name and kind."),
} satisfies Catalogue;
