// While a workspace's package is packed, its siblings may not be built yet.
import { nativeCompiler } from "../compiler/index.js";
import type { Generated } from "../model/generated.js";
import type { Settings } from "../model/settings.js";
import { Session } from "../session.js";
import { type SiblingTypes, siblingTypesFor } from "../workspaces/packing.js";

export class AmongSiblings {
  /** They are the same for every output. */
  #siblings?: Promise<SiblingTypes | undefined>;

  async generate(settings: Settings, usual: Session): Promise<Generated> {
    const siblings = await (this.#siblings ??= siblingTypesFor(settings.owner.home));
    const generated = await (siblings ? generateAmong(siblings, settings) : usual.generate(settings));
    const ofSiblings = siblings?.errorsFor(generated.packages) ?? [];
    return { ...generated, diagnostics: [...ofSiblings, ...generated.diagnostics] };
  }
}

async function generateAmong({ unwritten }: SiblingTypes, settings: Settings): Promise<Generated> {
  const compiler = nativeCompiler(settings.cwd, unwritten);
  try {
    // The cache knows only the disk.
    return await new Session(false, compiler).generate({ ...settings, cache: false });
  } finally {
    await compiler.close();
  }
}
