// How a build names itself in the files that it writes.
import { posix } from "node:path";
import type { Owner } from "../model/settings.js";
import { projectAround } from "../project/generated.js";
import { Packages } from "../project/packages.js";
import { commonFolder, isInside } from "../project/paths.js";

/** `sources` is the folder that holds all the inputs. */
export function ownerOf(
  input: string,
  sources: string,
  { cwd, outDir, outFile }: { cwd: string; outDir: string; outFile?: string },
): Owner {
  const output = outFile ?? outDir;
  const common = commonFolder([sources, outDir]);
  const shared = projectAround(common);
  if (shared) return { home: shared, input, output };

  const own = new Packages().around(sources);
  if (!own && isInside(common, cwd)) return { home: cwd, input, output };
  if (!own && isInside(common, posix.dirname(sources))) return { home: common, input, output };

  // The way between the sources and the output leads through the folders of the author's machine.
  const home = own?.folder ?? (isInside(sources, cwd) ? cwd : posix.dirname(sources));
  const name = typeof own?.manifest.name === "string" ? own.manifest.name : posix.basename(home);
  return { home, input, output, outside: { folder: outDir, label: `<${posix.normalize(name)}>` } };
}
