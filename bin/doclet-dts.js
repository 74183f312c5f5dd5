#!/usr/bin/env node
import { tuneRuntime } from "../dist/startup/tuning.js";

// It applies to what is loaded from here on.
tuneRuntime();

const { main } = await import("../dist/cli/main.js");
process.exitCode = await main(process.argv.slice(2));
