// What the plugins share. The bundlers are no dependencies of ours, so the parts of their API that we use are declared here.
import type { BuildOptions } from "../model/options.js";
import type { Declarer } from "./declare.js";

export interface Surroundings {
  root?: string;
  aliases?: { find: string | RegExp; replacement: string }[];
}

export interface OutputOptions {
  dir?: string;
  file?: string;
  format: string;
  exports?: string;
}

export interface Chunk {
  type: string;
  fileName: string;
  isEntry?: boolean;
  facadeModuleId?: string | null;
  exports?: string[];
}

export interface PluginContext {
  addWatchFile(file: string): void;
  emitFile(file: { type: "asset"; fileName: string; source: string }): unknown;
  warn(log: { message: string }): void;
  error(log: { message: string }): never;
}

export interface BundlerPlugin {
  name: string;
  watchChange(): void;
  buildStart(this: Pick<PluginContext, "addWatchFile">): void;
  generateBundle(this: PluginContext, output: OutputOptions, bundle: Record<string, Chunk>): Promise<void>;
}

export function createPlugin(options: BuildOptions, surroundings: () => Surroundings): BundlerPlugin {
  /** A file that holds only types is in no module graph. */
  const sources = new Set<string>();
  /** Each output format is built by itself, and would repeat the warnings of the one before. */
  const reported = new Set<string>();
  let declarer: Declarer | undefined;
  return {
    name: "doclet-dts",
    watchChange: () => reported.clear(),
    buildStart() {
      for (const file of sources) this.addWatchFile(file);
    },
    async generateBundle(output, bundle) {
      const { Declarer } = await import("./declare.js");
      declarer ??= new Declarer(options);
      const declared = await declarer.declare(surroundings(), output, Object.values(bundle));
      for (const file of declared.sources.filter((each) => !sources.has(each))) {
        sources.add(file);
        this.addWatchFile(file);
      }
      for (const message of declared.warnings.filter((each) => !reported.has(each))) {
        reported.add(message);
        this.warn({ message });
      }
      if (declared.errors.length > 0) this.error({ message: declared.errors.join("\n") });
      for (const { path, text } of declared.files) this.emitFile({ type: "asset", fileName: path, source: text });
    },
  };
}
