// A partial build: the pipeline on the files that a change reaches, with the last build's records for all others.
// It starts with the files that the records point to, and starts again with more whenever it finds that it must.
import { isDeepStrictEqual } from "node:util";
import type { Change } from "../cache/changes.js";
import { moduleIn, type StoredScans, tryStoring } from "../cache/scans.js";
import type { Settings } from "../config/resolve.js";
import { type Built, declare, type Workshop } from "../generate.js";
import { loadExtension } from "../jsdoc/index.js";
import { IMPORTS, MODULE_NAMES } from "../link/project-names.js";
import type { Project, Source } from "../model/project.js";
import { FileRecord, Tie } from "../model/record.js";
import { workingOn } from "../model/source.js";
import { gatherSources, readSource, type Scanned } from "../project/load.js";
import { Packages } from "../project/packages.js";
import { SpecifierResolver } from "../project/specifiers.js";
import { scanFile } from "../scan/index.js";
import { TypeReader } from "../types/index.js";
import { type Edit, editBetween } from "./edits.js";
import { type Ledger, Restart, stubOf } from "./ledger.js";
import { Reach } from "./reach.js";
import { Recorder } from "./recorder.js";
import { Review } from "./review.js";

/** With more starts, or with more than half of the files, a whole build is as quick. */
const MOST_STARTS = 12;
/** So few files take no time either way. */
const FEW_FILES = 40;

export interface Rebuilt extends Built {
  scans: StoredScans;
  /** The sources that were built. */
  rebuilt: string[];
}

export interface Past {
  ledger: Ledger;
  scans: StoredScans;
  changes: Change[];
}

/** Nothing if the project has to be built as a whole. `past.scans` stays as it is; `fresh` gets the new ones. */
export async function rebuild(
  settings: Settings,
  past: Past,
  workshop: Workshop,
  fresh: StoredScans,
): Promise<Rebuilt | undefined> {
  const { ledger } = past;
  if ([...ledger.project.keys()].some((file) => !past.scans.has(file))) return undefined;
  workshop.onStage("scan");
  const resolver = new SpecifierResolver(new Packages(), settings.rootDir);
  const { stubs, scanned } = survey(settings, past, resolver);
  for (const [file, { text, module }] of scanned) {
    const stored = tryStoring(text, module);
    if (!stored) return undefined;
    fresh.set(file, stored);
  }
  const scans: StoredScans = new Map(
    Array.from(stubs.keys(), (file) => [file, fresh.get(file) ?? past.scans.get(file)!]),
  );
  const edits = new Map<string, Edit>();
  for (const [file, after] of scanned) {
    const old = ledger.project.has(file) ? past.scans.get(file) : undefined;
    if (old) edits.set(file, editBetween({ text: old.text, module: moduleIn(old) }, after));
  }
  const reach = firstReach(ledger.project, stubs, edits, settings);
  if (!reach) return undefined;

  const job = { ...workshop, settings, resolver, extension: await loadExtension(settings) };
  reach.settle();
  for (let start = 0; start < MOST_STARTS && reach.whole.size <= Math.max(FEW_FILES, stubs.size / 2); start++) {
    const project = assemble(stubs, scans, reach);
    const review = new Review(project, ledger, reach, edits, JSON.stringify(settings.names));
    try {
      const built = await declare(project, { ...job, recorder: new Recorder(project, settings, review) });
      // Only a source that cannot be read ends a build before anything is in doubt.
      const isSound = built.ledger !== undefined || built.generated.files.length === 0;
      const changesGlobals = [...scanned.keys()].some((file) => project.get(file)!.record?.isAmbient);
      return isSound && !changesGlobals
        ? { ...built, scans, rebuilt: [...reach.whole].filter((file) => stubs.has(file)) }
        : undefined;
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw thrown;
      if (thrown.isWhole) return undefined;
    }
  }
  return undefined;
}

/** The project as it is now, as stubs, and the sources that are new or have another text. */
function survey(
  settings: Settings,
  { ledger, scans, changes }: Past,
  resolver: SpecifierResolver,
): { stubs: Project; scanned: Map<string, Scanned> } {
  const types = new TypeReader();
  const saved = new Set(changes.filter(({ aspect }) => aspect === "bytes").map(({ path }) => path));
  const scanned = new Map<string, Scanned>();
  const read = (file: string): Scanned => {
    const stub = ledger.project.get(file);
    if (scanned.has(file) || (stub && !saved.has(file))) return scanned.get(file) ?? stub!;
    const found = readSource(file, (_file, text) => ({
      text,
      module: workingOn(file, () => scanFile(file, text, types)),
    }));
    if (!stub || found.text !== scans.get(file)!.text) scanned.set(file, found);
    return found;
  };
  const keepsImports = ({ aspect, path }: Change): boolean => {
    const before = aspect === "bytes" ? ledger.project.get(path) : undefined;
    return before !== undefined && isDeepStrictEqual(read(path).module.dependencies, before.module.dependencies);
  };
  const isLaidOutAlike = isDeepStrictEqual(settings.inputs, ledger.inputs) && changes.every(keepsImports);
  const project = isLaidOutAlike ? ledger.project : gatherSources(settings, resolver, read);
  for (const file of scanned.keys()) if (!project.has(file)) scanned.delete(file);
  const stubs: Project = new Map();
  for (const [file, source] of project) stubs.set(file, stubOf({ ...source, ...scanned.get(file) }));
  return { stubs, scanned };
}

/** What the edits reach by themselves. Nothing if that cannot be told. */
function firstReach(before: Project, after: Project, edits: Map<string, Edit>, { maps }: Settings): Reach | undefined {
  const common = (a: Project, b: Project): string[] => [...a.keys()].filter((file) => b.has(file));
  if (!isDeepStrictEqual(common(before, after), common(after, before))) return undefined;
  const files = new Set([...before.keys(), ...after.keys()]);
  const reach = new Reach(new Map(Array.from(files, (file) => [file, before.get(file)?.past ?? new FileRecord()])));
  const sought = new Set<string>();
  for (const [file, record] of reach.records) {
    const [old, now, edit] = [before.get(file), after.get(file), edits.get(file)];
    const isMoved = !old || !now || placeOf(old) !== placeOf(now);
    const importsOthers =
      isMoved || (old.resolutions !== now.resolutions && !isDeepStrictEqual(old.resolutions, now.resolutions));
    if (!edit && !importsOthers) continue;
    if (record.isAmbient) return undefined;
    reach.whole.add(file);
    for (const reader of reach.readersOf(file, Tie.Places)) reach.whole.add(reader);
    if (importsOthers) sought.add(IMPORTS);
    if (isMoved) sought.add(MODULE_NAMES);
    const redirects =
      old &&
      now &&
      [...old.resolutions].some(
        ([key, each]) => now.resolutions.has(key) && !isDeepStrictEqual(each, now.resolutions.get(key)),
      );
    if (isMoved) for (const reader of reach.readersOf(file)) reach.doubt(reader);
    if (isMoved || redirects || edit?.extent === "shapes") reach.doubt(file);
    // A map has the place of each name that it takes from another file.
    else if (edit?.extent === "comments" || maps) reach.changed.add(file);
    else if (edit?.names.size) for (const other of reach.tiesOf(file, Tie.Changes)) reach.doubt(other);
  }
  for (const [file, record] of reach.records) if ([...sought].some((key) => record.sought.has(key))) reach.doubt(file);
  return reach;
}

const placeOf = ({ isInput, isInScope, output, isEsm, module }: Source): string =>
  [isInput, isInScope, output, isEsm, module.names].join();

function assemble(stubs: Project, scans: StoredScans, { whole, loaded, records }: Reach): Project {
  const project: Project = new Map();
  for (const [file, stub] of stubs) {
    const scan = scans.get(file)!;
    const part = whole.has(file) ? undefined : loaded.has(file) ? "outline" : "stub";
    const module = part === "stub" ? stub.module : moduleIn(scan);
    project.set(file, { ...stub, text: scan.text, module, part, past: records.get(file) });
  }
  return project;
}
