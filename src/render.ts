// The last stages: the linked model as verified files. What only a bundle, two formats or maps need is loaded for them.
import type { Compiler } from "./compiler/compiler.js";
import type { Oversight } from "./compiler/supervisor.js";
import { type Verified, verify } from "./repair/index.js";
import type { Settings } from "./model/settings.js";
import { Emitter } from "./emit/index.js";
import type { Rendering } from "./emit/output.js";
import { MorphLayout } from "./emit/text.js";
import type { Linked } from "./link/index.js";
import { select } from "./link/select.js";
import type { Selection } from "./model/project.js";
import type { OutputFile } from "./model/result.js";

export interface RenderInput {
  linked: Linked;
  selection: Selection;
  settings: Settings;
  compiler: Compiler;
  /** What `selection` came from. */
  rendering: Rendering;
  oversight: Oversight;
}

export async function planRendering(linked: Linked, settings: Settings): Promise<Rendering> {
  const layout = new MorphLayout();
  const options = { typedefsAsInterfaces: settings.typedefs === "interface" };
  if (settings.outFile) return (await import("./emit/bundle/index.js")).bundling(linked, settings, layout, options);
  const mirror: Rendering = {
    select: () => select(linked.project, linked.surfaces, settings),
    outputs: [new Emitter(linked.project, layout, options)],
    problems: () => [],
  };
  if (!settings.formats?.length) return mirror;
  return { ...mirror, ...(await import("./emit/formats/index.js")).twins(linked.project, settings, layout, options) };
}

export async function render(input: RenderInput): Promise<Verified & { files: OutputFile[] }> {
  const { linked, settings, compiler, rendering, oversight, selection: first } = input;
  const verified: Verified = settings.verify
    ? await verify(linked, first, rendering, compiler, oversight)
    : { selection: first, repairs: [] };
  const { selection } = verified;

  const withMap = settings.maps ? (await import("./emit/maps.js")).mapper(linked.project) : undefined;
  const files: OutputFile[][] = [];
  // The formats share a script's file.
  const written = new Set<string>();
  for (const output of rendering.outputs) {
    for (const { path, text } of output.files(selection)) {
      if (written.has(path)) continue;
      written.add(path);
      files.push(withMap ? withMap(output.traced(path, selection)) : [{ path, text }]);
    }
  }
  return { ...verified, files: files.flat() };
}
