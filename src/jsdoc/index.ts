// Where JSDoc's ways enter the pipeline.
import type { Settings } from "../config/resolve.js";
import type { Linked } from "../link/index.js";
import type { Project } from "../model/project.js";
import type { Problem } from "../model/source.js";
import type { ScanHooks } from "../scan/hooks.js";

export interface Extension {
  hooks?: ScanHooks;
  /** Before linking: adds to the modules' exports. */
  widenExports(project: Project): void;
  /** After linking: takes from the surfaces' exports. */
  narrowExports(linked: Linked): void;
  problems: Problem[];
}

export async function loadExtension(_settings: Settings): Promise<Extension> {
  return { widenExports() {}, narrowExports() {}, problems: [] };
}
