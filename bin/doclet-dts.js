#!/usr/bin/env node
import { tuneRuntime } from "../dist/tuning.js";

// The tuning applies only to what is loaded after it.
tuneRuntime();

const { main } = await import("../dist/main.js");
process.exitCode = await main(process.argv.slice(2));
