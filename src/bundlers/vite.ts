import type { BuildOptions } from "../model/options.js";
import { type BundlerPlugin, createPlugin, type Surroundings } from "./plugin.js";

/** What the plugin reads of Vite's resolved config. */
interface ViteConfig {
  root: string;
  resolve: { alias: readonly { find: string | RegExp; replacement: string }[] };
}

/** A plugin for Vite, which writes the declarations of a library's entries beside the bundle. */
export default function docletDts(
  options: BuildOptions = {},
): BundlerPlugin & { apply: "build"; configResolved(config: ViteConfig): void } {
  let surroundings: Surroundings = {};
  return {
    ...createPlugin(options, () => surroundings),
    apply: "build",
    configResolved({ root, resolve }) {
      surroundings = { root, aliases: resolve.alias.map(({ find, replacement }) => ({ find, replacement })) };
    },
  };
}
