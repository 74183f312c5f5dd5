// The last stages: the linked model as verified files.
import type { Compiler } from "./check/compiler.js";
import { type Verified, verify } from "./check/verify.js";
import type { Settings } from "./config/resolve.js";
import { Emitter } from "./emit/index.js";
import type { Layout } from "./emit/text.js";
import type { Linked } from "./link/index.js";
import type { Selection } from "./model/project.js";
import type { OutputFile } from "./result.js";

export interface RenderInput {
  linked: Linked;
  selection: Selection;
  /** Selects again, after the model has changed. */
  select(): Selection;
  settings: Settings;
  compiler: Compiler;
  layout: Layout;
}

export async function render({
  linked,
  selection,
  select,
  settings,
  compiler,
  layout,
}: RenderInput): Promise<Verified & { files: OutputFile[] }> {
  const emitter = new Emitter(linked.project, layout, { typedefsAsInterfaces: settings.typedefs === "interface" });
  const verified = settings.verify
    ? await verify(linked, selection, select, emitter, compiler)
    : { selection, problems: [], repairs: new Map() };
  return { ...verified, files: emitter.files(verified.selection).map(({ path, text }) => ({ path, text })) };
}
