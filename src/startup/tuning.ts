// Settings of the whole process, which only the command may make.
import { setFlagsFromString } from "node:v8";
import { enableCompileCache } from "./compile-cache.js";

/** Node 20 optimises more than a run of seconds pays for, on the cores that the scan and the compiler need. */
const LIGHTER_OPTIMISING = [
  "--interrupt-budget=130000",
  "--max-inlined-bytecode-size=60",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--no-turbo-escape",
];

export function tuneRuntime(): void {
  if (process.versions.v8.startsWith("11.")) for (const flag of LIGHTER_OPTIMISING) setFlagsFromString(flag);
  // The heap grows until the build ends, and each full collection on the way finds little.
  setFlagsFromString("--heap-growing-percent=300");
  enableCompileCache();
}
