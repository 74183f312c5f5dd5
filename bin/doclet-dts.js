#!/usr/bin/env node
import { loadBundle } from "../dist/cli/bundle.js";
import { tuneRuntime } from "../dist/cli/runtime.js";

// It applies to what is loaded from here on.
tuneRuntime();

process.exitCode = await loadBundle().command(process.argv.slice(2));
