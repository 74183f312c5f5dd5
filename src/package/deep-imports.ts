// Without `exports`, consumers may import any file of a package.
import { stringsIn } from "../model/json.js";
import { whyBuilt } from "./built.js";
import { posix } from "node:path";
import type { Published } from "./published.js";

/** Where `files` does not say what is for consumers, these places do. */
const USUAL_PLACES = /^((lib|src)\/|[^/]*$)/;
const DEVELOPERS_FILES = /^(bench(mark)?|build|example|demo)\./i;

/** The published sources that a consumer might import by their paths. A command is not one. */
export function importableSources(published: Published): string[] {
  const { manifest } = published;
  const { files, bin } = manifest.fields;
  const commands = stringsIn(bin).map((path) => posix.normalize(path));
  const isForConsumers = (file: string): boolean =>
    Array.isArray(files) || (USUAL_PLACES.test(file) && !DEVELOPERS_FILES.test(file));
  return published
    .filesUnder(".")
    .filter((file) => isForConsumers(file) && !commands.includes(file) && !whyBuilt(file, manifest));
}

/** The files in the folder of the sources that consumers can import one by one, the hand-written declarations too. */
export function deepSources(rootDir: string, published: Published): string[] {
  return rootDir === "." ? importableSources(published) : published.filesUnder(rootDir, /\.([cm]?[jt]s|jsx)$/);
}
