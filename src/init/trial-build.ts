// Some of init's notes need a build, which writes nothing.
import { type Request, settingsFor } from "../config/load.js";
import type { Generated } from "../model/generated.js";
import { type Config, UsageError } from "../model/options.js";
import { generateOnce } from "../session.js";

/** Nothing if the options are wrong, since the first real build will say so. */
export async function trialBuild(request: Request, changed: Config = {}): Promise<Generated | undefined> {
  const options = { ...request.options, ...changed, write: false, verify: false, examples: false, fix: false };
  try {
    return await generateOnce(await settingsFor({ ...request, options }));
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
