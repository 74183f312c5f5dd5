// The last stages: the linked model as verified files.
import { type Verified, type Verifier, verify } from "./repair/index.js";
import type { Settings } from "./model/settings.js";
import { outputFiles, type Rendering } from "./emit/index.js";
import type { Linked } from "./link/index.js";
import type { Selection } from "./model/project.js";
import type { OutputFile } from "./model/result.js";

export interface RenderInput {
  linked: Linked;
  selection: Selection;
  settings: Settings;
  verifier: Verifier;
  /** What `selection` came from. */
  rendering: Rendering;
}

export async function render(input: RenderInput): Promise<Verified & { files: OutputFile[] }> {
  const { linked, settings, verifier, rendering, selection: first } = input;
  const verified: Verified = settings.verify
    ? await verify(linked, first, rendering, verifier)
    : { selection: first, repairs: [] };
  return { ...verified, files: outputFiles(rendering, verified.selection, linked.project, settings) };
}
