// Without `exports`, consumers may import any file of a package.
import { stringsIn } from "../model/json.js";
import { whyBuilt } from "./built.js";
import { posix } from "node:path";
import type { Manifest } from "./manifest.js";
import { publishedScripts } from "./wildcards.js";

/** Where `files` does not say what is for consumers, these places do. */
const USUAL_PLACES = /^((lib|src)\/|[^/]*$)/;
const DEVELOPERS_FILES = /^(gruntfile|gulpfile|jakefile|bench(mark)?|build|example|demo)\.|\.conf\./i;

/** The published sources that a consumer might import by their paths. A command is not one. */
export function importableSources(manifest: Manifest): string[] {
  const { files, bin } = manifest.fields;
  const commands = stringsIn(bin).map((path) => posix.normalize(path));
  const isForConsumers = (file: string): boolean =>
    Array.isArray(files) || (USUAL_PLACES.test(file) && !DEVELOPERS_FILES.test(file));
  return publishedScripts(".", manifest).filter(
    (file) => isForConsumers(file) && !commands.includes(file) && !whyBuilt(file, manifest),
  );
}
