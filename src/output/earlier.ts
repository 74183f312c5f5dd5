// What earlier builds left where this one writes. Their marks are the only record, so a fresh clone behaves the same.
import { posix } from "node:path";
import type { OutputFile } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import { hasOwnMark, type Origin, originOf } from "../project/generated.js";
import { isInside } from "../project/paths.js";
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

export class EarlierOutput {
  /** The generated declaration files, by path. */
  readonly files = new Map<string, EarlierFile>();
  /** Where each file that this build writes comes from. */
  readonly current = new Map<string, Origin | undefined>();
  /** This build, and those that it carries on under other inputs or options. */
  readonly #ownBuilds: Set<string>;

  constructor(
    outputs: OutputFile[],
    readonly settings: Settings,
  ) {
    const { owner, outDir, outFile } = settings;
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
      if (!/\.d\.[cm]?ts$/.test(path)) continue;
      try {
        const text = toText(bytesAt(path) ?? Buffer.of());
        const origin = originOf(path, text, this.settings.owner);
        if (origin || hasOwnMark(path, text)) this.files.set(path, { path, text, origin });
      } catch (error) {
        if (!isSystemError(error)) throw error; // What cannot be read cannot be shown to be ours.
      }
    }
  }

  /** Whether the file shows that the build which wrote it has become this one. */
  #isSucceeded({ path, origin }: EarlierFile, inputs: Set<string | undefined>): boolean {
    const { owner, rootDir } = this.settings;
    if (!origin) return false;
    const replacement = this.current.get(path);
    const givesWay = replacement && (replacement.source !== origin.source || replacement.output !== origin.output);
    if (origin.output !== owner.output && !givesWay) return false;
    if (!origin.isImported && (givesWay || inputs.has(origin.source))) return true;
    const isGlob = /[*?{[(]/.test(posix.relative(origin.home, origin.input));
    return isInside(origin.input, rootDir) && !isGlob && !statOf(origin.input);
  }
}
