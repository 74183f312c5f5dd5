// The scripts that would write other declarations than the build that init sets up, often into the same file.
import type { Manifest } from "../package/manifest.js";
import { commandsOf, isOurCommand, type Scripts } from "../package/scripts.js";
import { readText } from "../project/read-text.js";

const TSD_JSDOC_TEMPLATE = /\btemplate["']?\s*:.*tsd-jsdoc/;

/** `command` is that build. With `readsJsdocConfig` it exports every source's names, and otherwise the entry's. */
export function rivalScripts(manifest: Manifest, command: string, readsJsdocConfig: boolean): string[] {
  const scripts = Object.entries(Object(manifest.fields.scripts) as Scripts);
  return scripts.flatMap(([name, script]) => {
    const commands = typeof script === "string" ? commandsOf(script) : [];
    const advice = `Change its command to "${command}".`;
    if (commands.some((words) => runsTsdJsdoc(words, manifest)))
      return `The "${name}" script still runs tsd-jsdoc, which may overwrite the new declarations. ${advice}`;
    if (!readsJsdocConfig && commands.some((words) => words.some(isOurCommand) && jsdocConfigIn(words)))
      return `The "${name}" script builds from a JSDoc config, which gives other exports than your entry has. ${advice}`;
    return [];
  });
}

/** `jsdoc -t node_modules/tsd-jsdoc/dist`, or a config that names that template */
function runsTsdJsdoc(words: string[], manifest: Manifest): boolean {
  if (!words.some((word) => /(^|\/)jsdoc(\.js)?$/.test(word)) || words.some(isOurCommand)) return false;
  const template = valueOf(words, "-t", "--template");
  if (template) return template.includes("tsd-jsdoc");
  const config = jsdocConfigIn(words);
  return !!config && manifest.hasFile(config) && TSD_JSDOC_TEMPLATE.test(readText(manifest.absolute(config)));
}

const jsdocConfigIn = (words: string[]): string | undefined => valueOf(words, "-c", "--configure");

function valueOf(words: string[], ...flags: string[]): string | undefined {
  const parts = words.flatMap((word) => (word.startsWith("--") ? word.split("=") : word));
  const at = parts.findIndex((part) => flags.includes(part));
  return at < 0 ? undefined : parts[at + 1];
}
