// Where JSDoc's ways enter the pipeline.
import type { Settings } from "../model/settings.js";
import type { Linked } from "../link/index.js";
import type { Project } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { ScanHooks } from "../scan/index.js";

export interface Extension {
  hooks?: ScanHooks;
  /** Before linking: adds to the modules' exports. */
  widenExports(project: Project): void;
  /** After inference, which needs the real exports: renames, moves and drops. Returns whether it changed anything. */
  narrowExports(linked: Linked): boolean;
  problems: Problem[];
}

export function needsExtension({ jsdocConfig, documented, filter, select, plugins, tags }: Settings): boolean {
  return Boolean(jsdocConfig || documented || filter || select.length + plugins.length + Object.keys(tags).length);
}

export async function loadExtension(settings: Settings): Promise<Extension> {
  if (!needsExtension(settings)) return { widenExports() {}, narrowExports: () => false, problems: [] };
  const { createExtension } = await import("./extension.js");
  return createExtension(settings);
}

/** Whether a file's scan may depend on more than its text. */
export function mayChangeScan({ plugins, tags }: Settings): boolean {
  return plugins.length + Object.keys(tags).length > 0;
}
