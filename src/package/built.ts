// Tells the output of a build step from a source. Its comments are gone or rewritten, so its types would be wrong.
import { posix } from "node:path";
import { GitIgnore } from "../project/git-ignore.js";
import { withoutExtension } from "../project/paths.js";
import { readText } from "../project/read-text.js";
import { type Manifest } from "./manifest.js";

const SOURCE_FOLDERS = ["src", "source", "lib"];
const BUILD_FOLDERS = /^(dist|build|out|output|bundles?|umd|distribution)$/i;
/** Hand-written in some packages, and built in others. */
const DOUBTFUL_FOLDERS = /^(lib|cjs|commonjs|esm?|module)$/;

const SOURCE_MAP = /^\/\/[#@] sourceMappingURL=/m;
const BUNDLER_HELPERS =
  /^(?:\/\*{6}\/|(?:var|function) (?:__webpack_require__|__defProp|__toCommonJS|__commonJS|parcelRequire|_interop(?:Require)?Default|getDefaultExportFromCjs)\b)/m;
const TYPED_TAG = /@(?:param|type|typedef|returns?)\s*\{/;
const MINIFIED_LINE_LENGTH = 500;

/** Why an entry is no source, completing a sentence about it; or nothing, if it is one. */
export function whyBuilt(path: string, manifest: Manifest): string | undefined {
  if (!manifest.hasFile(path)) return "does not exist";
  const text = textOf(path, manifest);
  const sign = signOfBuild(path, text, manifest);
  return sign && `is a built bundle (${sign}), not a source`;
}

function signOfBuild(path: string, text: string, manifest: Manifest): string | undefined {
  if (/[.-]min\.[cm]?js$/.test(path) || isMinified(text)) return "it is minified";
  if (SOURCE_MAP.test(text)) return "it has a source map";
  if (BUNDLER_HELPERS.test(text)) return "it holds a bundler's helpers";
  const [top = "", ...rest] = path.split("/");
  if (rest.length === 0) return undefined;
  const sources = sourceFolder(manifest);
  const standsBesideSources = sources !== undefined && sources !== top;
  if (BUILD_FOLDERS.test(top) && (standsBesideSources || !TYPED_TAG.test(text))) return `it is in ${top}/`;
  if (!DOUBTFUL_FOLDERS.test(top) || !standsBesideSources) return undefined;
  if (new GitIgnore().lists(manifest.absolute(path), manifest.folder)) return `git ignores ${top}/`;
  const hasTwin = manifest.hasFile(`${sources}/${withoutExtension(posix.basename(path))}.js`);
  return hasTwin && text.includes("__esModule") ? `it is compiled from ${sources}/` : undefined;
}

/** Most of the text is on very long lines of code. A source may hold long lines too, but of data, and with doclets. */
function isMinified(text: string): boolean {
  const long = text.split("\n").filter((line) => line.length > MINIFIED_LINE_LENGTH && /[;{]\w|\){/.test(line));
  return long.join("").length > text.length / 2 && !TYPED_TAG.test(text);
}

/** The folder where the package seems to keep its sources. */
export function sourceFolder(manifest: Manifest): string | undefined {
  return SOURCE_FOLDERS.find((folder) => manifest.hasFolder(folder));
}

/** A file that cannot be read is reported by the build, if it needs it. */
function textOf(path: string, manifest: Manifest): string {
  try {
    return readText(manifest.absolute(path));
  } catch {
    return "";
  }
}
