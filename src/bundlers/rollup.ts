import type { BuildOptions } from "../model/options.js";
import type { BundlerPlugin } from "./api.js";
import { createPlugin } from "./plugin.js";

/** A plugin for Rollup, Rolldown and tsdown, which writes the declarations of the entries beside the bundle. */
export default function docletDts(
  options: BuildOptions = {},
): BundlerPlugin & { tsdownConfig(config: { dts?: unknown }): { dts: false } | undefined } {
  return {
    ...createPlugin(options, () => undefined),
    // tsdown turns its own declarations on once package.json names any.
    tsdownConfig: ({ dts }) => (dts === undefined ? { dts: false } : undefined),
  };
}
