#!/usr/bin/env node
import { enableCompileCache, tuneRuntime } from "../dist/tuning.js";

enableCompileCache();
const { main } = await import("../dist/main.js");

// Once a flag has changed, Node compiles its own modules afresh. The stages, which gain from it, are loaded later.
tuneRuntime();
process.exitCode = await main(process.argv.slice(2));
