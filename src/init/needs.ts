// What the declarations will ask of consumers that package.json does not give them. Only a build can tell.
import type { Request } from "../config/load.js";
import { CONFIG_KEY } from "../config/read-config.js";
import type { Manifest } from "../package/manifest.js";
import { absolute } from "../project/paths.js";
import type { Plan } from "./plan.js";
import { trialBuild } from "./trial-build.js";

/** init moves no dependency itself, since the lockfile would then disagree with package.json. */
export async function missingDependencies(request: Request, plan: Plan, { fields }: Manifest): Promise<string[]> {
  const names = Object.keys(Object(fields.devDependencies) as object);
  if (names.every((name) => name === CONFIG_KEY || name === "@types/node")) return [];
  const { inputs = request.options.inputs } = plan.options;
  const entries = plan.options.entries?.map((entry) => absolute(request.options.cwd, entry));
  if (request.options.ignore?.includes("missing-dependency")) return [];
  const { diagnostics = [] } = (await trialBuild(request, { inputs, entries })) ?? {};
  const missing = diagnostics.filter(({ code }) => code === "missing-dependency");
  return missing.map(({ message, fix }) => `${message} Packing fails until that is settled. ${fix}`);
}
