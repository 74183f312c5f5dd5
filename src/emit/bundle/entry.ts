// Which input, if any, says what a bundle exports.
import { stringsIn } from "../../model/json.js";
import type { Settings } from "../../model/settings.js";
import { isValue } from "../../model/declarations.js";
import type { Project, Source } from "../../model/project.js";
import { Packages } from "../../project/packages.js";
import { joinPath, withoutExtension } from "../../project/paths.js";

export interface Entries {
  /** The files whose exports are the bundle's. */
  sources: Source[];
  /** The bundle is that one file's module, with its default export or its `export =`. */
  isSingle: boolean;
  /** Among several, the one that is taken first and keeps its default export. */
  lead?: Source;
}

export function entriesOf(project: Project, { rootDir, documented, jsdocConfig }: Settings): Entries {
  // A hand-written script declares globals, and exports nothing.
  const inputs = [...project.values()].filter(
    ({ isInput, module }) => isInput && !(module.handwritten && module.format === "script"),
  );
  if (inputs.length === 1) return { sources: inputs, isSingle: true };
  const main = packageEntry(inputs, rootDir);
  // JSDoc knows no entry: it documents all its inputs.
  if (main && !documented && !jsdocConfig) return { sources: [main], isSingle: true };
  const index = inputs.find(({ file }) => withoutExtension(file) === joinPath(rootDir, "index"));
  const withCode = inputs.filter(
    ({ module }) => module.assigned || module.exports.some(({ declaration }) => isValue(declaration)),
  );
  const lead = main ?? index ?? (withCode.length === 1 ? withCode[0] : undefined);
  return { sources: lead ? [lead, ...inputs.filter((each) => each !== lead)] : inputs, isSingle: false, lead };
}

/** The input that `package.json` names, if it names no other. */
function packageEntry(inputs: Source[], rootDir: string): Source | undefined {
  const owner = new Packages().around(rootDir);
  if (!owner) return undefined;
  const { exports, main, module } = owner.manifest;
  const targets = stringsIn(exports ?? [main, module]).filter((each) => !each.endsWith(".json"));
  if (targets.some((each) => each.includes("*"))) return undefined;
  const stems = new Set(targets.map((each) => withoutExtension(joinPath(owner.folder, each))));
  const named = inputs.filter(({ file }) => {
    const stem = withoutExtension(file);
    return stems.has(stem) || stems.has(stem.replace(/\/index$/, ""));
  });
  return named.length === 1 ? named[0] : undefined;
}
