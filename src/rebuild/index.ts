// A partial build: the pipeline on the files that a change reaches, with the last build's records for all others.
// It starts with the files that the records point to, and starts again with more whenever it finds that it must.
import { moduleIn, type StoredScans, tryStoring } from "../cache/scans.js";
import type { Settings } from "../config/resolve.js";
import { type Built, declare, type Job, type Workshop } from "../generate.js";
import { loadExtension } from "../jsdoc/index.js";
import type { Project } from "../model/project.js";
import { Packages } from "../project/packages.js";
import { SpecifierResolver } from "../project/specifiers.js";
import { type Edit, editBetween } from "./edits.js";
import { firstReach } from "./first-reach.js";
import { Restart } from "./ledger.js";
import type { Reach } from "./reach.js";
import { Recorder } from "./recorder.js";
import { Review } from "./review.js";
import { type Past, survey } from "./survey.js";

/** With more starts, or with more than half of the files, a whole build is as quick. */
const MOST_STARTS = 12;
/** So few files take no time either way. */
const FEW_FILES = 40;

export interface Rebuilt extends Built {
  scans: StoredScans;
  /** The sources that were built. */
  rebuilt: string[];
}

/** Nothing if the project has to be built as a whole. `fresh` gets the scans that are made, either way. */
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
  const edits = new Map<string, Edit>();
  for (const [file, after] of scanned) {
    const [old, stored] = [ledger.project.has(file) && past.scans.get(file), tryStoring(after.text, after.module)];
    if (!stored) return undefined;
    fresh.set(file, stored);
    if (old) edits.set(file, editBetween({ text: old.text, module: moduleIn(old) }, after));
  }
  const reach = firstReach(ledger.project, stubs, edits, settings.maps);
  if (!reach) return undefined;

  const scans: StoredScans = new Map();
  for (const file of stubs.keys()) scans.set(file, fresh.get(file) ?? past.scans.get(file)!);
  const job = { ...workshop, settings, resolver, extension: await loadExtension(settings) };
  reach.settle();
  for (let start = 0; start < MOST_STARTS && reach.whole.size <= Math.max(FEW_FILES, stubs.size / 2); start++) {
    const project = assemble(stubs, scans, reach);
    const built = await attempt(job, new Review(project, ledger, reach, edits, JSON.stringify(settings.names)));
    if (built instanceof Restart) {
      if (built.isWhole) break;
      continue;
    }
    // An error in the output is a whole build's to report. A source that cannot be read leaves no output to doubt.
    const isUsable = built.ledger !== undefined || built.generated.files.length === 0;
    if (!isUsable || [...scanned.keys()].some((file) => project.get(file)!.record!.isAmbient)) break;
    return { ...built, scans, rebuilt: [...reach.whole].filter((file) => stubs.has(file)) };
  }
  return undefined;
}

async function attempt(job: Job, review: Review): Promise<Built | Restart> {
  try {
    return await declare(review.project, { ...job, recorder: new Recorder(review.project, job.settings, review) });
  } catch (thrown) {
    // A stage may stumble over a stub before the next review.
    const restart = thrown instanceof Restart ? thrown : review.restartDue();
    if (!restart) throw thrown;
    return restart;
  }
}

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
