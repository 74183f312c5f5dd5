// The bundlers are no dependencies of ours, so the parts of their API that we use are declared here.

export interface OutputOptions {
  dir?: string;
  file?: string;
  format: string;
  exports?: string;
  name?: string;
  preserveModules?: boolean;
}

/** A chunk or an asset. */
export interface BundleFile {
  type: string;
  fileName: string;
  isEntry?: boolean;
  facadeModuleId?: string | null;
  exports?: string[];
}

export interface ModuleInfo {
  code: string | null;
  importedIds: readonly string[];
  dynamicallyImportedIds: readonly string[];
}

export interface ResolvedId {
  id: string;
  external: boolean | string;
}

export interface PluginContext {
  meta: { rollupVersion: string; rolldownVersion?: string; watchMode: boolean };
  addWatchFile(file: string): void;
  emitFile(file: { type: "asset"; fileName: string; source: string }): unknown;
  getModuleInfo(id: string): ModuleInfo | null;
  resolve(specifier: string, importer: string, options: object): Promise<ResolvedId | null>;
  warn(log: { message: string }): void;
  error(log: { message: string }): never;
}

export interface BundlerPlugin {
  name: string;
  watchChange(): void;
  buildStart(this: PluginContext, input: object): void;
  generateBundle(this: PluginContext, output: OutputOptions, bundle: Record<string, BundleFile>): Promise<void>;
  writeBundle(this: PluginContext, output: OutputOptions, bundle: Record<string, BundleFile>): Promise<void>;
}

/** One output of a bundler's build. */
export interface BundlerOutput {
  context: PluginContext;
  options: OutputOptions;
  files: BundleFile[];
  /** The folder that the bundler's paths start from. */
  root: string;
  isVite: boolean;
}
