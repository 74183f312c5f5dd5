// Builds the project in the working folder through the API, without the tuning that the command gives its process.
import { build, watch } from "../dist/index.js";

const options = { inputs: ["src"], outDir: "types", cache: false };
if (process.argv.includes("--watch")) await watch(options);
else process.exitCode = (await build(options)).ok ? 0 : 1;
