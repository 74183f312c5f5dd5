// Finds out what the sources are now, reading only those that were saved.
import { isDeepStrictEqual } from "node:util";
import type { Change } from "../cache/changes.js";
import type { StoredScans } from "../cache/scans.js";
import type { Settings } from "../config/resolve.js";
import type { Project } from "../model/project.js";
import { workingOn } from "../model/source.js";
import { gatherSources, readSource, type Scan, type Scanned } from "../project/load.js";
import type { SpecifierResolver } from "../project/specifiers.js";
import { scanFile } from "../scan/index.js";
import { TypeReader } from "../types/index.js";
import { type Ledger, stubOf } from "./ledger.js";

/** The last build, and what has happened on the disk since. */
export interface Past {
  ledger: Ledger;
  scans: StoredScans;
  changes: Change[];
}

export interface Survey {
  stubs: Project;
  /** The sources that are new, or have another text. */
  scanned: Map<string, Scanned>;
}

export function survey(settings: Settings, { ledger, scans, changes }: Past, resolver: SpecifierResolver): Survey {
  const types = new TypeReader();
  const scan: Scan = (file, text) => ({ text, module: workingOn(file, () => scanFile(file, text, types)) });
  const saved = new Set(changes.filter(({ aspect }) => aspect === "bytes").map(({ path }) => path));
  const scanned = new Map<string, Scanned>();
  const read = (file: string): Scanned => {
    const stub = ledger.project.get(file);
    const known = scanned.get(file) ?? (saved.has(file) ? undefined : stub);
    if (known) return known;
    const found = readSource(file, scan);
    const isFaulty = found.module.problems.some(({ severity }) => severity === "error");
    if (!stub || isFaulty || found.text !== scans.get(file)!.text) scanned.set(file, found);
    return found;
  };
  const keepsImports = ({ aspect, path }: Change): boolean => {
    const before = aspect === "bytes" ? ledger.project.get(path) : undefined;
    return before !== undefined && isDeepStrictEqual(read(path).module.dependencies, before.module.dependencies);
  };
  const isLaidOutAlike = isDeepStrictEqual(settings.inputs, ledger.inputs) && changes.every(keepsImports);
  const project = isLaidOutAlike ? ledger.project : gatherSources(settings, resolver, read);

  const stubs: Project = new Map();
  for (const [file, source] of project) {
    const module = scanned.get(file)?.module;
    stubs.set(file, stubOf(module ? { ...source, module, part: undefined } : source));
  }
  return { stubs, scanned: new Map([...scanned].filter(([file]) => project.has(file))) };
}
