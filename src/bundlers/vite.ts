import type { BuildOptions } from "../model/options.js";
import type { BundlerPlugin } from "./api.js";
import { createPlugin } from "./plugin.js";

/** A plugin for Vite, which writes the declarations of a library's entries beside the bundle. */
export default function docletDts(
  options: BuildOptions = {},
): BundlerPlugin & { apply: "build"; configResolved(config: { root: string }): void } {
  let root: string | undefined;
  return {
    ...createPlugin(options, () => root),
    apply: "build",
    configResolved(config) {
      root = config.root;
    },
  };
}
