import type { BuildOptions } from "../model/options.js";
import { type BundlerPlugin, createPlugin } from "./plugin.js";

/** A plugin for Rollup and Rolldown, which writes the declarations of the entries beside the bundle. */
export default function docletDts(options: BuildOptions = {}): BundlerPlugin {
  return createPlugin(options, () => ({}));
}
