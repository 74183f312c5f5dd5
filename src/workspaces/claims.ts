// Which packages write which files, so that none replaces another's.
import { posix } from "node:path";
import { packageCodes } from "../diagnostics/package-codes.js";
import type { Diagnostic } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import { realPath } from "../project/disk.js";
import { outputPath } from "../project/paths.js";
import type { Member } from "./find.js";

export class Claims {
  /** By the real path of a file. */
  readonly #writers = new Map<string, Set<Member>>();

  /** What the settings alone tell, so that the first of two packages is stopped before it writes. */
  addInputs(member: Member, { inputs, outputs, outFile, rootDir, outDir, formats }: Settings): void {
    // Under `formats` a file's name is not known yet, but packages with the same formats would choose the same.
    const ending = formats?.toSorted().join() ?? "";
    const paths = outFile ? [outFile] : inputs.map((file) => outputs[file] ?? outputPath(file, rootDir, outDir));
    for (const path of paths) this.add(member, path, ending);
  }

  add(member: Member, path: string, ending = ""): void {
    const key = `${realPath(path)}\0${ending}`;
    this.#writers.set(key, (this.#writers.get(key) ?? new Set<Member>()).add(member));
  }

  /** The first file that another package writes too. */
  clashOf(member: Member): Diagnostic | undefined {
    for (const [key, writers] of this.#writers) {
      if (writers.size < 2 || !writers.has(member)) continue;
      const file = posix.relative(member.folder, key.split("\0")[0]!);
      const other = [...writers].find((each) => each !== member)!;
      return { code: "shared-output", ...packageCodes["shared-output"](file, other.name) };
    }
    return undefined;
  }
}
