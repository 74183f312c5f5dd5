// A program may load several outputs of a package, and must not get a global twice. So the first output that declares
// a source's globals holds them, and the others refer to its file.
import type { HeldGlobals } from "../model/bundler.js";
import type { Generated } from "../model/generated.js";
import type { Settings } from "../model/settings.js";
import { statOf } from "../project/disk.js";
import type { Layout } from "./chunks.js";

interface Holder extends HeldGlobals {
  layout: Layout;
  home: string;
}

/** By script. They are kept for the whole process, since each config has a plugin of its own. */
const outputs = new Map<string, Holder>();

/** `isUnwritten` tells whether the bundler is about to write a script. */
export async function globalsHeldFor(
  layout: Layout,
  settings: Pick<Settings, "owner" | "cwd">,
  isUnwritten: (script: string) => boolean,
): Promise<HeldGlobals> {
  const exists = (other: Holder): boolean =>
    isUnwritten(other.layout.script) || [...other.holders.values()].every((path) => statOf(path));
  const alike = [...outputs.values()].filter(
    (other) => other.home === settings.owner.home && isAlike(other.layout, layout) && exists(other),
  );
  if (alike.length === 0) return { holders: new Map(), files: [] };
  const { namedOutputs } = await import("./packing.js");
  const isNamed = ({ chunks }: Layout): boolean => namedOutputs(chunks, settings).length > 0;
  // An output that package.json does not name may be a demo, which is not published.
  const usable = alike.filter(
    (other) => isNamed(other.layout) || (other.layout.folder === layout.folder && !isNamed(layout)),
  );
  return {
    holders: new Map(usable.flatMap(({ holders }) => [...holders])),
    files: usable.flatMap(({ files }) => files),
  };
}

/** One file and a folder of files do not hold the same globals of a script. */
const isAlike = (other: Layout, own: Layout): boolean =>
  other.script !== own.script && (other.chunks.length === 1) === (own.chunks.length === 1);

export function noteGlobals(
  layout: Layout,
  { owner, bundler, ambient, moduleName }: Settings,
  generated: Generated,
): void {
  const holders = new Map([...(generated.globalHolders ?? [])].filter(([file]) => !bundler!.held.holders.has(file)));
  // Under these options, loading the file would declare all else of it too.
  if (holders.size === 0 || ambient || moduleName !== undefined) outputs.delete(layout.script);
  else outputs.set(layout.script, { layout, home: owner.home, holders, files: generated.files });
}
