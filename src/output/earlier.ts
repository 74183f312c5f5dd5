// What earlier builds left where this one writes. Their marks are the only record, so a fresh clone behaves the same.
import { posix } from "node:path";
import type { OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import { hasOwnMark, type Origin, originOf } from "../project/generated.js";
import { isInside, joinPath } from "../project/paths.js";
import { toText } from "../project/read-text.js";
import { isSystemError } from "../project/system-error.js";
import { bytesAt, isMap } from "./ownership.js";
import { filesIn } from "./walk.js";

export interface EarlierFile {
  path: string;
  text: string;
  /** Absent if it has the old mark. */
  origin?: Origin;
}

const buildOf = ({ input, output }: Pick<Origin, "input" | "output">): string => `${input}\0${output}`;

/** The folder in which a glob looks. Any other path is returned as it is. */
export function startOfGlob(input: string, home: string): string {
  return joinPath(home, posix.relative(home, input).replace(/[^/]*[*?{[(].*/s, ""), ".");
}

export class EarlierOutput {
  /** The generated declaration files, by path. */
  readonly files = new Map<string, EarlierFile>();
  /** Every map among them, whoever wrote it. */
  readonly maps = new Set<string>();
  /** Where each file that this build writes comes from. */
  readonly current = new Map<string, Origin | undefined>();
  /** This build, and those that it carries on under other inputs or options. */
  readonly #ownBuilds: Set<string>;
  readonly #texts: Map<string, string>;

  constructor(
    outputs: OutputFile[],
    readonly settings: Settings,
  ) {
    const { owner, outDir, outFile } = settings;
    this.#texts = new Map(outputs.map(({ path, text }) => [path, text]));
    for (const { path, text } of outputs) if (!isMap(path)) this.current.set(path, originOf(path, text, owner));
    // A bundle often lies in the package's own folder, which is too large to search.
    this.#read(outDir, !outFile);
    // package.json may send an entry's declarations anywhere.
    const elsewhere = [owner.home, ...[...this.current.keys()].map((path) => posix.dirname(path))];
    for (const folder of new Set(elsewhere)) if (!isInside(folder, outDir)) this.#read(folder, false);

    const inputs = new Set([...this.current.values()].flatMap((each) => (each?.isImported ? [] : each?.source)));
    const succeeded = [...this.files.values()].filter((file) => this.#isSucceeded(file, inputs));
    this.#ownBuilds = new Set([owner, ...succeeded.map(({ origin }) => origin!)].map(buildOf));
    if (outFile && succeeded.some(({ origin }) => origin!.output === outDir)) this.#read(outDir, true);
  }

  isOwn(origin: Origin): boolean {
    return this.#ownBuilds.has(buildOf(origin));
  }

  #read(folder: string, isDeep: boolean): void {
    for (const path of filesIn(folder, isDeep)) {
      if (isMap(path)) this.maps.add(path);
      if (!/\.d\.[cm]?ts$/.test(path)) continue;
      try {
        const text = toText(bytesAt(path) ?? Buffer.of());
        const origin =
          text === this.#texts.get(path) ? this.current.get(path) : originOf(path, text, this.settings.owner);
        if (origin || hasOwnMark(path, text)) this.files.set(path, { path, text, origin });
      } catch (error) {
        if (!isSystemError(error)) throw error; // What cannot be read cannot be shown to be ours.
      }
    }
  }

  /** Whether the file shows that the build which wrote it has become this one. */
  #isSucceeded({ path, origin }: EarlierFile, inputs: Set<string | undefined>): boolean {
    const { owner, outFile } = this.settings;
    if (!origin || buildOf(origin) === buildOf(owner)) return false;
    const replacement = this.current.get(path);
    const givesWay = replacement && (replacement.source !== origin.source || replacement.output !== origin.output);
    if (origin.output !== owner.output && !givesWay) return false;
    // Two builds can share a folder, but not a bundle.
    if (outFile && origin.output === outFile) return true;
    if (origin.isImported) return this.#isAbandoned(origin);
    return givesWay || inputs.has(origin.source) || this.#isAbandoned(origin);
  }

  /** Whether a build has lost its input to a rename, with this build's input in its place. */
  #isAbandoned({ home, input, source, isImported }: Origin): boolean {
    const { owner, rootDir } = this.settings;
    const folder = startOfGlob(input, home);
    if (folder === input && isInside(input, rootDir) && !statOf(input)) return true;
    // It took a whole folder, of which this build names files. One that takes a subfolder may be its neighbour.
    return !isImported && isInside(owner.input, folder) && !statOf(source) && statOf(owner.input)?.isFile() === true;
  }
}
