// JSDoc finds a typedef in any file. A build from package.json reads only what the entries import.
import type { Request } from "../config/load.js";
import type { Generated } from "../model/generated.js";
import { filesOf } from "../package/entries.js";
import type { Manifest } from "../package/manifest.js";
import { readText } from "../project/read-text.js";
import type { Plan } from "./plan.js";
import { filesIn } from "./public-inputs.js";
import { shellWord } from "./scripts.js";
import { trialBuild } from "./trial-build.js";

/** A note, if naming the sources' folder as an input would resolve more of the names that the comments use. */
export async function unreadTypes(request: Request, plan: Plan, manifest: Manifest): Promise<string[]> {
  if (request.options.inputs || plan.options.inputs) return [];
  const defining = filesIn([plan.rootDir], manifest).filter((file) => mayDefineTypes(manifest.absolute(file)));
  const asSetUp = defining.length > 0 && (await trialBuild(request));
  if (!asSetUp || unknownTypes(asSetUp) === 0) return [];
  const unread = defining.find((file) => !asSetUp.sources.includes(manifest.absolute(file)));
  if (!unread) return [];

  const entries = plan.entries.flatMap(({ source }) => (source ? filesOf(source) : []));
  const withFolder = await trialBuild(request, {
    inputs: [manifest.absolute(plan.rootDir)],
    entries: entries.map((file) => manifest.absolute(file)),
  });
  if (!withFolder?.files.length || unknownTypes(withFolder) >= unknownTypes(asSetUp)) return [];
  const command = `doclet-dts init ${shellWord(plan.rootDir) ?? plan.rootDir}`;
  return [
    `Your comments name types from files that nothing imports, such as ${unread}. To read those, run "${command}".`,
  ];
}

/** This only spares most packages a trial build, so a word in a string does no harm. */
function mayDefineTypes(file: string): boolean {
  try {
    return /@(typedef|callback)\b/.test(readText(file));
  } catch {
    return false; // The build reports such a file, if it needs it.
  }
}

const unknownTypes = ({ diagnostics }: Generated): number =>
  diagnostics.filter(({ code }) => code === "unknown-type").length;
