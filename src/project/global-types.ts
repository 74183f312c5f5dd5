// The global declarations that a tsconfig's `types` and `typeRoots` bring in.
import { posix } from "node:path";
import { namesIn, statOf } from "./disk.js";
import { isGenerated } from "./generated.js";
import { packageNameOf, Packages } from "./packages.js";
import { absolute, foldersUpFrom } from "./paths.js";
import type { Tsconfig } from "./tsconfig.js";

export interface GlobalTypes {
  /** The project's own files. Consumers cannot install those, so they are read as sources and copied to the output. */
  files: string[];
  /** The names of the installed ones. */
  packages: string[];
  typeRoots?: string[];
}

export function globalTypesOf(tsconfig: Tsconfig | undefined): GlobalTypes {
  const folder = posix.dirname(tsconfig?.path ?? "");
  const { types, typeRoots } = tsconfig?.options ?? {};
  const found: GlobalTypes = { files: [], packages: [], typeRoots };
  // `*` stands for all that the roots hold. Without roots, those packages are loaded when a name calls for them.
  const names = (types ?? ["*"]).flatMap((name) => (name === "*" ? (typeRoots?.flatMap(foldersIn) ?? []) : name));
  for (const name of new Set(names)) {
    const isPath = name.startsWith(".");
    const file = (isPath ? [folder] : (typeRoots ?? [])).map((root) => typesAt(absolute(root, name))).find(Boolean);
    const isOwn = file !== undefined && !file.includes("/node_modules/");
    // The output folder is often called `types` too.
    if (isOwn && !isGenerated(file)) found.files.push(file);
    if (!isOwn && !isPath) found.packages.push(withFileName(name, folder));
  }
  return found;
}

/** The output refers to `kit/client` by a directive. In an ES module, that needs `exports` or the file's whole name. */
function withFileName(name: string, folder: string): string {
  const modules = foldersUpFrom(folder)
    .map((each) => `${each}/node_modules`)
    .find((each) => statOf(`${each}/${name}.d.ts`));
  const isUnmapped = modules && !new Packages().around(`${modules}/${packageNameOf(name)}`)?.manifest.exports;
  return isUnmapped ? `${name}.d.ts` : name;
}

const foldersIn = (root: string): string[] => namesIn(root).filter((name) => statOf(`${root}/${name}`)?.isDirectory());

function typesAt(path: string): string | undefined {
  const owner = new Packages().around(path);
  const { types, typings } = (owner?.folder === path ? owner.manifest : {}) as Record<string, unknown>;
  const named = [types, typings].flatMap((each) => (typeof each === "string" ? absolute(path, each) : []));
  return [path, `${path}.d.ts`, ...named, `${path}/index.d.ts`].find(
    (each) => /\.d\.[cm]?ts$/.test(each) && statOf(each)?.isFile(),
  );
}
