// The hooks that the plugins share. The rest is loaded only once there is a bundle, since a config may never build one.
import type { BuildOptions } from "../model/options.js";
import type { BundleFile, BundlerOutput, BundlerPlugin, OutputOptions, PluginContext } from "./api.js";
import type { Declarer } from "./declare.js";

/** Before this, a plugin could not ask for a file to be watched once the modules were loaded. */
const OLDEST_ROLLUP = "4.6.0";

/** `viteRoot` gives nothing under another bundler. */
export function createPlugin(options: BuildOptions, viteRoot: () => string | undefined): BundlerPlugin {
  /** A file that holds only types is in no module graph. */
  let watched = new Set<string>();
  /** Each output format is built by itself, and would repeat the warnings of the one before. */
  const reported = new Set<string>();
  let cwd: string | undefined;
  let declarer: Promise<Declarer> | undefined;

  function outputOf(context: PluginContext, output: OutputOptions, bundle: Record<string, BundleFile>): BundlerOutput {
    const root = viteRoot() ?? cwd ?? process.cwd();
    return { context, options: output, files: Object.values(bundle), root, isVite: viteRoot() !== undefined };
  }

  return {
    name: "doclet-dts",
    watchChange: () => reported.clear(),
    buildStart(input) {
      refuseOldBundler(this, viteRoot() !== undefined);
      // Only Rolldown has this option.
      ({ cwd } = input as { cwd?: string });
      for (const file of watched) this.addWatchFile(file);
    },
    async generateBundle(output, bundle) {
      declarer ??= import("./declare.js").then(({ Declarer }) => new Declarer(options));
      const declared = await (await declarer).declare(outputOf(this, output, bundle));
      for (const file of declared.watched) this.addWatchFile(file);
      // A build that fails may stop before it reads the file that is to be mended.
      watched = new Set(declared.errors.length > 0 ? [...watched, ...declared.watched] : declared.watched);
      for (const message of declared.warnings.filter((each) => !reported.has(each))) {
        reported.add(message);
        this.warn({ message });
      }
      // After a failure, Rollup starts to watch only the files that the error lists.
      const failure = { message: declared.errors.join("\n"), watchFiles: [...watched] };
      if (declared.errors.length > 0) this.error(failure);
      for (const { path, text } of declared.files) this.emitFile({ type: "asset", fileName: path, source: text });
    },
    async writeBundle(output, bundle) {
      const errors = (await declarer)?.removeLeftovers(outputOf(this, output, bundle)) ?? [];
      if (errors.length > 0) this.error({ message: errors.join("\n") });
    },
  };
}

function refuseOldBundler(context: PluginContext, isVite: boolean): void {
  const { rollupVersion, rolldownVersion } = context.meta;
  if (rolldownVersion || rollupVersion.localeCompare(OLDEST_ROLLUP, "en", { numeric: true }) >= 0) return;
  const needed = isVite ? `Vite 5 or later, with Rollup ${OLDEST_ROLLUP} or later` : `Rollup ${OLDEST_ROLLUP} or later`;
  context.error({
    message: `doclet-dts needs ${needed}, and this is Rollup ${rollupVersion}. Upgrade it, or run the doclet-dts command after the bundler.`,
  });
}
