// The files that a package offers to its consumers.
import { createRequire } from "node:module";
import { posix } from "node:path";
import type FastGlob from "fast-glob";
import { UsageError } from "../model/options.js";
import { NonSources } from "../project/non-sources.js";
import { absolute, isInside } from "../project/paths.js";
import { causeOf, isSystemError } from "../project/system-error.js";
import { type Manifest, SCRIPT } from "./manifest.js";
import { packedIn } from "./packlist.js";

export class Published {
  private constructor(
    readonly manifest: Manifest,
    readonly packed: string[],
  ) {}

  static async of(manifest: Manifest): Promise<Published> {
    try {
      return new Published(manifest, await packedIn(manifest.folder, manifest.fields));
    } catch (error) {
      if (!isSystemError(error)) throw error;
      const path = manifest.relative(absolute(error.path ?? manifest.folder));
      throw new UsageError(`${path} would be published, but cannot be read: ${causeOf(error)}.`);
    }
  }

  /**
   * The files under a folder of the package, less its tests and tools, and what git ignores. A folder that is not
   * published at all holds the sources of one that is, so all of its files count.
   */
  filesUnder(base: string, name = SCRIPT): string[] {
    const { manifest } = this;
    if (!manifest.hasFolder(base)) return [];
    const packed = this.packed.filter((file) => (base === "." || isInside(file, base)) && SCRIPT.test(file));
    const all = packed.length > 0 || base === "." ? this.packed : this.#listed(base);
    const nonSources = new NonSources(manifest.folder);
    const isOffered = (file: string): boolean =>
      (nonSources.kindOf(manifest.absolute(file), manifest.absolute(base)) ?? "built") === "built";
    return all
      .filter((file) => (base === "." || isInside(file, base)) && name.test(file) && !/(^|\/)\./.test(file))
      .filter(isOffered)
      .sort();
  }

  #listed(base: string): string[] {
    const glob = createRequire(import.meta.url)("fast-glob") as typeof FastGlob;
    const options = { ignore: ["**/node_modules/**"], followSymbolicLinks: false, suppressErrors: true };
    return glob.sync("**", { cwd: this.manifest.absolute(base), ...options }).map((file) => posix.join(base, file));
  }
}
