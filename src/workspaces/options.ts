// The options that hold for every package of a workspace.
import { isAbsolute, posix } from "node:path";
import { loadRequest } from "../config/load.js";
import { type BuildOptions, type Config, UsageError } from "../model/options.js";

/** These name things of one package, and so cannot hold for all. */
const OF_ONE_PACKAGE = ["compare", "moduleName", "globalName"] as const;
const PATHS = ["outDir", "outFile", "rootDir"] as const;

/** They win over a package's own config, and their paths start from each package's folder. */
export async function sharedOptions(given: BuildOptions): Promise<BuildOptions> {
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  const options: BuildOptions = { ...(await workspaceConfig(given)), ...Object.fromEntries(defined) };
  const wrong = OF_ONE_PACKAGE.find((key) => options[key] !== undefined);
  if (wrong)
    throw new UsageError(
      `"${wrong}" is about one package, so it goes in that package's config, and not with --workspaces.`,
    );
  const fixed = PATHS.find((key) => isAbsolute(options[key] ?? ""));
  if (fixed) throw new UsageError(`With --workspaces, "${fixed}" must be relative, since each package has its own.`);
  return { ...options, config: given.config === false ? false : undefined };
}

/** A config is the workspace's if it is named or says so. Any other is that of the package in whose folder we run. */
async function workspaceConfig({ cwd, config }: BuildOptions): Promise<Config> {
  const { options, home } = await loadRequest({ cwd, config });
  if (!config && !options.workspaces) return {};
  const paths = PATHS.flatMap((key) => (options[key] ? [[key, posix.relative(home, options[key]) || "."]] : []));
  return { ...options, ...Object.fromEntries(paths) };
}
